// Joins whole indexes. A shard that holds only new documents, which is the usual kind, has its segments
// streamed into one; any other is replayed.
#pragma once

#include <memory>
#include <vector>

#include "pipeline/commit/workspace.h"

namespace xylem::pipeline {

using Stores = std::vector<std::shared_ptr<const reader::Store>>;

/// Refuses shards that cannot be joined, by name, and returns the manifest to start from.
indexfmt::Manifest plan_merge(const Stores& shards);

/// `target` is empty.
void merge_shards(const Stores& shards, Workspace& target);

}  // namespace xylem::pipeline
