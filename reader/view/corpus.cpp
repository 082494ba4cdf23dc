#include "reader/view/corpus.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "xylem/error.h"

namespace xylem::reader {

using namespace indexfmt;

Corpus::Corpus(std::shared_ptr<const Store> store, CommitNumber commit, std::function<bool()> cancelled)
    : store_(std::move(store)),
      commit_(commit),
      cancelled_(std::move(cancelled)),
      catalog_(*store_),
      dictionaries_(*store_, commit),
      tape_(*store_),
      end_(DocumentId{store_->manifest().marks().documents}) {
  if (commit < store_->manifest().head) end_ = std::min(end_, DocumentId{catalog_.commit(commit).documents});
}

ViewPointer Corpus::open(DocumentId id) {
  poll();
  const std::optional<Version> version = id < end_ ? catalog_.version_at(id, commit_) : std::nullopt;
  return version && !version->removed ? open(id, *version) : nullptr;
}

ViewPointer Corpus::open(DocumentId id, const Version& version) {
  return std::make_shared<DocumentView>(shared_from_this(), id, version, catalog_.pieces(version));
}

DocumentId Corpus::id_of(std::string_view name) {
  const std::optional<DocumentId> id = catalog_.find(name);
  if (id && *id < end_) return *id;
  throw Error(ErrorCode::not_found,
              id ? fmt::format("'{}' was added after commit {}", name, commit_)
                 : fmt::format("{} has no document '{}'; `xylem ls` lists the names", store_->name(), name));
}

ViewPointer Corpus::open(std::string_view name, uint64_t version) {
  const DocumentId id = id_of(name);
  if (version == 0) {
    if (ViewPointer view = open(id)) return view;
    throw Error(
        ErrorCode::not_found,
        fmt::format("'{}' was removed; `xylem log` lists its versions, and --version reads one", name));
  }
  const std::vector<Version> history = catalog_.history(id, commit_);
  store_->require(!history.empty(), "a document has no version");
  const auto found =
      std::ranges::find_if(history, [&](const Version& v) { return v.number == version && !v.removed; });
  if (found != history.end()) return open(id, *found);
  throw Error(
      ErrorCode::not_found,
      version <= history.back().number
          ? fmt::format("version {} of '{}' was dropped; `xylem log` lists those that are kept", version,
                        name)
          : fmt::format("'{}' has no version {}; its newest is {}", name, version, history.back().number));
}

const DocumentContext& Corpus::context(const DocumentView& view) {
  const BlobId id = view.version().context;
  const auto found = contexts_.find(id);
  return found != contexts_.end() ? found->second
                                  : contexts_.emplace(id, catalog_.context(id, false)).first->second;
}

const std::vector<DocumentId>& Corpus::large_documents() {
  if (large_documents_) return *large_documents_;
  std::vector<DocumentId> documents;
  MergedCursor records = catalog_.cursor();
  for (records.seek(catalog_key::kLargeDocuments); records.within(catalog_key::kLargeDocuments);
       records.next()) {
    if (const DocumentId id{catalog_key::number_at(records.key(), 1)}; id < end_) documents.push_back(id);
  }
  return large_documents_.emplace(std::move(documents));
}

Occurrences& Corpus::elements_of(PathId path) {
  if (const auto found = elements_.find(path); found != elements_.end()) return found->second;
  return elements_.try_emplace(path, *store_, dictionaries_.lists(path_key(KeyKind::path, path)))
      .first->second;
}

std::shared_ptr<Corpus> Corpus::fork() const {
  auto other = std::make_shared<Corpus>(store_, commit_, cancelled_);
  other->limit_text(text_limit_);
  return other;
}

void Corpus::check_text_size(uint64_t bytes) const {
  if (bytes <= text_limit_) return;
  throw Error(ErrorCode::limit,
              fmt::format("an element's text is past the limit of {} bytes; ask for smaller "
                          "elements, or use `contains text`",
                          text_limit_));
}

void Corpus::check_cancelled() const {
  if (cancelled_()) throw Error(ErrorCode::cancelled, "the work was cancelled");
}

}  // namespace xylem::reader
