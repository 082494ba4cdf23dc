// A cursor over posting lists. Segments cover the tape in order and without overlap, and a list's positions
// lie in its segment, so the first segment that has a position from the target on has the least.
#pragma once

#include <memory>
#include <vector>

#include "reader/lists/dictionaries.h"

namespace xylem::reader {

/// Moves through the union of some lists, in tape positions and in any order. Not safe to share between
/// threads.
class TapeCursor {
 public:
  TapeCursor(const Store& store, const Lists& lists);

  /// The first position that is not below `target`, or kEnd.
  uint64_t seek(uint64_t target) {
    if (target < sought_ || target > found_) found_ = search(sought_ = target);
    return found_;
  }

  /// The number of positions below `target`.
  uint64_t rank(uint64_t target);

 private:
  /// The lists of one segment. The few longest are read in place; the rest are merged into one array when the
  /// segment is first visited, so that a step costs little however many keys there are.
  struct SegmentLists {
    uint64_t begin = 0;
    uint64_t end = 0;
    uint64_t count_before = 0;
    std::vector<indexfmt::PostingList> unopened;
    std::vector<indexfmt::PostingCursor> long_lists;
    std::vector<uint64_t> merged;
    size_t merged_at = 0;

    void open();
    size_t merged_rank(uint64_t target);
  };

  size_t segment_for(uint64_t target);
  uint64_t search(uint64_t target);
  uint64_t search_all(uint64_t target);

  std::vector<SegmentLists> segments_;
  size_t current_ = 0;
  uint64_t count_;
  uint64_t sought_ = 1;  // `found_` is the answer for every target in [sought_, found_]
  uint64_t found_ = 0;
};

}  // namespace xylem::reader
