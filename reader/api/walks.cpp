#include "reader/api/walks.h"

#include <algorithm>
#include <map>

#include "reader/view/type_ids.h"

namespace xylem::reader {

DocumentWalk::DocumentWalk(const Corpora& corpora, const QueryOptions& options) : cursors_(corpora.size()) {
  std::vector<DocumentSet> sets = document_sets(corpora, options);
  for (size_t i = 0; i < corpora.size(); ++i) {
    if (!cursors_[i].emplace(corpora[i], std::move(sets[i])).next()) cursors_[i].reset();
  }
}

bool DocumentWalk::next() {
  if (current_ && !cursors_[*current_]->next()) cursors_[*current_].reset();
  current_.reset();
  for (size_t i = 0; i < cursors_.size(); ++i) {
    if (cursors_[i] && (!current_ || cursors_[i]->name() < name())) current_ = i;
  }
  return current_.has_value();
}

PathWalk::PathWalk(const Corpora& corpora) {
  if (corpora.size() == 1) {
    corpus_ = corpora.front();
    counts_.resize(corpus_->summary().size());
    for (uint32_t i = 1; i < counts_.size(); ++i)
      counts_[i] =
          static_cast<uint64_t>(corpus_->dictionaries().tally(path_key(KeyKind::path, PathId{i})).first);
    push_children(PathId::document);
    return;
  }
  // A path keeps the type ids of the first index that has it.
  std::map<std::pair<std::string, std::string>, PathInfo> joint;
  for (const std::shared_ptr<Corpus>& corpus : corpora) {
    for (PathWalk walk({corpus}); const std::optional<PathInfo> info = walk.next();) {
      const auto [entry, is_new] = joint.try_emplace({info->path, info->namespace_uri}, *info);
      if (!is_new) entry->second.count += info->count;
    }
  }
  for (auto& [key, info] : joint) joint_.push_back(std::move(info));
}

/// So that attributes are taken first.
void PathWalk::push_children(PathId path) {
  const PathSummary& summary = corpus_->summary();
  const auto first_child = static_cast<std::ptrdiff_t>(pending_.size());
  summary.for_each_child(path, [&](PathId child) {
    if (counts_[raw(child)] > 0) pending_.push_back(child);
  });
  std::stable_partition(pending_.begin() + first_child, pending_.end(),
                        [&](PathId child) { return summary.is_element(child); });
}

std::optional<PathInfo> PathWalk::next() {
  if (!joint_.empty()) {
    PathInfo info = std::move(joint_.front());
    joint_.pop_front();
    return info;
  }
  if (pending_.empty()) return std::nullopt;
  corpus_->poll();
  const PathId path = pending_.back();
  pending_.pop_back();
  push_children(path);
  const PathSummary& summary = corpus_->summary();
  const bool is_element = summary.is_element(path);
  return PathInfo{summary.describe(path),
                  std::string(summary.uri(path)),
                  counts_[raw(path)],
                  is_element ? etid_of(summary, path) : "",
                  is_element ? etid_path_of(summary, path) : "",
                  std::string(summary.symbol(summary.type(path).data_type))};
}

}  // namespace xylem::reader
