#include "reader/view/document_set.h"

#include <fnmatch.h>

#include <algorithm>
#include <functional>

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr std::string_view kGlobCharacters = "*?[\\";

void scan_names(Corpus& corpus, std::string_view prefix,
                const std::function<bool(std::string_view, DocumentId)>& visit) {
  const std::string key_prefix = catalog_key::name(prefix);
  MergedCursor names = corpus.catalog().cursor();
  for (names.seek(key_prefix); names.within(key_prefix); names.next()) {
    corpus.poll();
    const DocumentId id{names.newest_value().varint()};
    if (id < corpus.end() && !visit(names.key().substr(catalog_key::kNames.size()), id)) return;
  }
}

bool is_present(Corpus& corpus, DocumentId id) {
  const std::optional<Version> version = corpus.catalog().version_at(id, corpus.commit());
  return version && !version->removed;
}

}  // namespace

DocumentSet::DocumentSet(Corpus& corpus, std::span<const std::string> patterns) : end_(corpus.end()) {
  if (patterns.empty()) return;
  std::vector<DocumentId>& ids = listed_.emplace();
  for (const std::string& pattern : patterns) {
    const size_t wildcard = pattern.find_first_of(kGlobCharacters);
    if (wildcard == std::string::npos || corpus.catalog().find(pattern)) {
      ids.push_back(corpus.id_of(pattern));
      continue;
    }
    scan_names(corpus, std::string_view(pattern).substr(0, wildcard),
               [&](std::string_view name, DocumentId id) {
                 if (fnmatch(pattern.c_str(), std::string(name).c_str(), 0) == 0) ids.push_back(id);
                 return true;
               });
  }
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

std::optional<DocumentId> DocumentSet::next(DocumentId from) const {
  if (bits_) return bits_->next(from);
  if (!listed_) return from < end_ ? std::optional(from) : std::nullopt;
  const auto found = std::ranges::lower_bound(*listed_, from);
  return found != listed_->end() ? std::optional(*found) : std::nullopt;
}

uint64_t DocumentSet::listed_word(uint64_t number) const {
  const uint64_t first = number * DocumentBits::kWordBits;
  uint64_t bits = 0;
  for (auto id = std::ranges::lower_bound(*listed_, DocumentId{first});
       id != listed_->end() && raw(*id) - first < DocumentBits::kWordBits; ++id)
    bits |= uint64_t{1} << (raw(*id) - first);
  return bits;
}

DocumentSet DocumentSet::narrowed(std::shared_ptr<const DocumentBits> bits) const {
  DocumentSet result = *this;
  if (listed_) {
    std::erase_if(*result.listed_, [&](DocumentId id) { return !bits->contains(id); });
  } else if (bits_) {
    DocumentBits both = *bits_;
    result.bits_ = std::make_shared<const DocumentBits>(std::move(both &= *bits));
  } else {
    result.bits_ = std::move(bits);
  }
  return result;
}

NameCursor::NameCursor(std::shared_ptr<Corpus> corpus, DocumentSet picked)
    : corpus_(std::move(corpus)), picked_(std::move(picked)) {
  if (!picked_.is_listed()) {
    all_names_.emplace(corpus_->catalog().cursor()).seek(catalog_key::kNames);
    return;
  }
  for (auto id = picked_.next(DocumentId{0}); id; id = picked_.next(successor(*id))) {
    if (is_present(*corpus_, *id)) listed_.emplace_back(corpus_->catalog().name(*id), *id);
  }
  std::ranges::sort(listed_, std::greater());
}

bool NameCursor::next() {
  if (!all_names_) {
    if (listed_.empty()) return false;
    std::tie(name_, id_) = std::move(listed_.back());
    listed_.pop_back();
    return true;
  }
  while (all_names_->within(catalog_key::kNames)) {
    corpus_->poll();
    name_ = all_names_->key().substr(catalog_key::kNames.size());
    id_ = DocumentId{all_names_->newest_value().varint()};
    all_names_->next();
    if (picked_.contains(id_) && is_present(*corpus_, id_)) return true;
  }
  return false;
}

}  // namespace xylem::reader
