// Joins segments into one by streaming. Tapes are concatenated, so nothing is parsed or split into words
// again.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "indexfmt/common_names.h"
#include "reader/storage/segment_file.h"

namespace xylem::pipeline {

struct MergeInput {
  std::shared_ptr<const reader::SegmentFile> file;

  /// Set for a segment of another index, which must hold first versions only: our id for each of its paths,
  /// and the depths of its paths. Its catalog, summary and columns are then left out, for the caller to
  /// write.
  std::span<const PathId> paths;
  std::span<const Level> depths;
  CommitNumber commit_shift = 0;
};

/// `begin` is where the result stands in the index, and `depths` are of our paths. Other columns than those
/// of `column_ids` are dropped. `poll` is called now and then, and may throw.
indexfmt::Coverage merge_segments(std::span<const MergeInput> inputs, const indexfmt::Marks& begin,
                                  std::span<const Level> depths, std::span<const uint64_t> column_ids,
                                  indexfmt::SegmentWriter& out, const std::function<void()>& poll);

/// What merging so many documents takes, beside a few buffers.
constexpr uint64_t merge_memory(uint64_t documents) { return 28 * documents; }

}  // namespace xylem::pipeline
