#include <fmt/core.h>

#include <algorithm>

#include "reader/api/access.h"
#include "reader/api/walks.h"
#include "reader/search/search.h"
#include "xylem/index.h"

namespace xylem {

using namespace indexfmt;

using namespace reader;

namespace {

CommitInfo commit_info(Corpus& corpus, CommitNumber number) {
  const CommitRecord record = corpus.catalog().commit(number);
  CommitInfo info{number,       record.time,    record.message, {},
                  record.added, record.changed, record.removed, record.live_documents};
  for (const auto& [tag, commit] : corpus.store().manifest().tags) {
    if (commit == number) info.tags.push_back(tag);
  }
  return info;
}

}  // namespace

std::vector<Hit> Snapshot::search(std::string_view words, const SearchOptions& options) const {
  search::Search search(*this, words, options);
  return search.hits(search.best(), {options.snippets, options.explain});
}

uint64_t Snapshot::count_hits(std::string_view words, const SearchOptions& options) const {
  return search::Search(*this, words, options).count();
}

Document Snapshot::document(std::string_view name, uint64_t version) const {
  return Access::document_in(*Access::corpus_holding(*this, name), name, version);
}

void Snapshot::for_each_document(const std::function<bool(std::string_view name)>& visit,
                                 const std::vector<std::string>& patterns) const {
  for (DocumentWalk walk(Access::corpora(*this), {.documents = patterns});
       walk.next() && visit(walk.name());) {
  }
}

std::vector<CommitInfo> Snapshot::log() const {
  const auto corpus = std::make_shared<Corpus>(store_, commit_);
  std::vector<CommitInfo> commits;
  for (CommitNumber number = store_->manifest().oldest; number <= commit_; ++number) {
    commits.push_back(commit_info(*corpus, number));
  }
  return commits;
}

std::vector<VersionInfo> Snapshot::versions(std::string_view name) const {
  const std::shared_ptr<Corpus> corpus = Access::corpus_holding(*this, name);
  std::vector<VersionInfo> versions;
  for (const Version& version : corpus->catalog().history(corpus->id_of(name), corpus->commit())) {
    if (!version.removed) {
      versions.push_back({version.number, commit_info(*corpus, version.commit), version.bytes,
                          version.bytes_added, version.bytes_removed, version.whole.has_value()});
    } else if (!versions.empty()) {
      versions.back().removed_in = version.commit;
    }
  }
  return versions;
}

void Snapshot::for_each_path(const std::function<bool(const PathInfo&)>& visit) const {
  PathWalk walk(Access::corpora(*this));
  for (std::optional<PathInfo> path = walk.next(); path && visit(*path);) path = walk.next();
}

Snapshot Snapshot::with(const Snapshot& other) const {
  Snapshot joint = *this;
  for (const auto& corpus : Access::corpora(other)) {
    const Store& store = corpus->store();
    if (const bool is_old = store.settings().text.format_version < kFormatVersion;
        store.settings().text.format_version != store_->settings().text.format_version) {
      throw Error(ErrorCode::usage,
                  fmt::format("{} and {} have different format versions, and so different word rules; make a "
                              "copy with `xylem rebuild {} OUT`",
                              store_->name(), store.name(), (is_old ? store : *store_).name()));
    }
    if (store.settings().text != store_->settings().text) {
      throw Error(ErrorCode::usage,
                  fmt::format("{} and {} have different text settings; `xylem rebuild` changes them",
                              store_->name(), store.name()));
    }
    for (const auto& known : Access::corpora(joint)) {
      if (same_content(known->store().manifest(), store.manifest())) {
        throw Error(ErrorCode::usage,
                    fmt::format("{} and {} are the same index", known->store().name(), store.name()));
      }
    }
    joint.others_.push_back(Snapshot(corpus->shared_store(), corpus->commit()));
  }
  return joint;
}

}  // namespace xylem
