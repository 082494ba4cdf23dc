#include "reader/view/document_set.h"

#include <fnmatch.h>

#include <algorithm>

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
  if (!listed_) return from < end_ ? std::optional(from) : std::nullopt;
  const auto found = std::ranges::lower_bound(*listed_, from);
  return found != listed_->end() ? std::optional(*found) : std::nullopt;
}

void for_each_name(Corpus& corpus, const DocumentSet& picked,
                   const std::function<bool(std::string_view, DocumentId)>& visit) {
  if (picked.is_everything()) {
    return scan_names(corpus, "", [&](std::string_view name, DocumentId id) {
      return !is_present(corpus, id) || visit(name, id);
    });
  }
  std::vector<std::pair<std::string_view, DocumentId>> names;
  for (auto id = picked.next(DocumentId{0}); id; id = picked.next(successor(*id))) {
    if (is_present(corpus, *id)) names.emplace_back(corpus.catalog().name(*id), *id);
  }
  std::ranges::sort(names);
  for (const auto& [name, id] : names) {
    if (!visit(name, id)) return;
  }
}

}  // namespace xylem::reader
