// Keeps an index's stored columns complete. They are derived data: whatever wrote the documents, their values
// are computed here afterwards, by reading the new versions back. So an edit, a revision, a merge and a
// salvage need to know nothing about columns, and cannot get them wrong.
#pragma once

#include <vector>

#include "pipeline/commit/segment_flusher.h"

namespace xylem::pipeline {

class ColumnFiller {
 public:
  /// The segments hold the values of `columns` for all versions up to the commit `through`.
  ColumnFiller(std::vector<indexfmt::Column> columns, CommitNumber through)
      : filled_(std::move(columns)), through_(through) {}

  /// Appends a segment with the values that the manifest's columns lack, if there are any.
  /// REQUIRES: no commit is in the making.
  void fill(const indexfmt::Manifest& manifest, SegmentFlusher& segments, const Resources& resources);

 private:
  std::vector<indexfmt::Column> filled_;
  CommitNumber through_;
};

}  // namespace xylem::pipeline
