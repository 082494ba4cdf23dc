#include "pipeline/columns/new_versions.h"

#include <algorithm>
#include <functional>

namespace xylem::pipeline {

using namespace indexfmt;

NewVersions::NewVersions(reader::Corpus& corpus, CommitNumber after) : corpus_(corpus), after_(after) {
  if (after < corpus.store().manifest().oldest) return;
  next_added_ = DocumentId{corpus.catalog().commit(after).documents};
  MergedCursor changes = corpus.catalog().cursor();
  for (CommitNumber commit = after + 1; commit <= corpus.commit(); ++commit) {
    const std::string prefix = catalog_key::changes(commit);
    for (changes.seek(prefix); changes.within(prefix); changes.next()) {
      const DocumentId id{catalog_key::number_at(changes.key(), prefix.size())};
      if (id < next_added_) changed_.push_back(id);
    }
  }
  std::ranges::sort(changed_, std::greater());
  changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
}

bool NewVersions::next_document() {
  DocumentId id = next_added_;
  if (!changed_.empty()) {
    id = changed_.back();
    changed_.pop_back();
  } else if (next_added_ < corpus_.end()) {
    next_added_ = successor(next_added_);
  } else {
    return false;
  }
  for (CommitNumber commit = corpus_.commit(); commit > after_;) {
    const std::optional<Version> version = corpus_.catalog().version_at(id, commit);
    if (!version || version->commit <= after_) break;
    if (!version->removed) pending_.push_back({id, *version});
    commit = version->commit - 1;
  }
  return true;
}

std::vector<DocumentVersion> NewVersions::next_batch() {
  std::vector<DocumentVersion> batch;
  for (uint64_t bytes = 0; batch.size() < kBatchVersions && bytes < kBatchBytes;) {
    if (pending_.empty()) {
      if (!next_document()) break;
      continue;
    }
    bytes += batch.emplace_back(pending_.back()).version.bytes;
    pending_.pop_back();
  }
  return batch;
}

}  // namespace xylem::pipeline
