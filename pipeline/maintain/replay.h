// Writes the commits of one index into a workspace again, token by token and without parsing XML. Bytes,
// labels and histories stay; words and statistics are those of the workspace's settings; whole copies are
// left behind.
//
// Purging, dropping commits, rebuilding and packing are all this, and so is merging a shard that has a
// history.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "pipeline/edit/revision.h"

namespace xylem::pipeline {

struct ReplayOptions {
  CommitNumber first = 1;  ///< its documents become first versions, under the numbers that they have
  CommitNumber last = 0;
  std::set<DocumentId> left_out;
  bool with_removed = true;  ///< keep the names and places of documents that were removed before `first`
  std::optional<int64_t> latest_time;  ///< later commits get this time
  bool with_input_memory = true;       ///< it names folders of this machine
};

/// The workspace's next commit takes the place of `options.first`. A document that the workspace has already
/// must be a record on both sides; its versions then follow those that are there.
void replay(const std::shared_ptr<const reader::Store>& source, Workspace& target,
            const ReplayOptions& options);

/// Copies content that is named by its hash.
BlobId copy_context(reader::Catalog& source, Workspace& target, BlobId context);
void copy_schema(reader::Catalog& source, Workspace& target);

}  // namespace xylem::pipeline
