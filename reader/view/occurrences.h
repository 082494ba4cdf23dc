// Maps the positions of lists, which are on the tape, into one version of a document. A position that no
// piece of the version covers belongs to another version or document, and is passed over.
#pragma once

#include <vector>

#include "reader/lists/tape_cursor.h"
#include "reader/view/document_view.h"

namespace xylem::reader {

/// Some lists as a document sees them: positions are offsets in the view, in the lists' lane. Keep one object
/// for a whole query and take documents in order; it follows the view that it is given. It belongs to one
/// corpus.
class Occurrences {
 public:
  Occurrences(const Store& store, const Lists& lists) : lane_(lists.lane), tape_(store, lists) {}

  Lane lane() const { return lane_; }

  /// The first position from `from` on, or kEnd.
  uint64_t next(DocumentView& view, uint64_t from) {
    if (view.pieces().size() > 1) return next_in_pieces(view, from);
    const Extent& extent = view.pieces().front().extent;
    if (from >= extent.size[lane_]) return indexfmt::kEnd;
    const uint64_t found = tape_.seek(extent.begin[lane_] + from) - extent.begin[lane_];
    return found < extent.size[lane_] ? found : indexfmt::kEnd;
  }

  bool has(DocumentView& view, uint64_t position) { return next(view, position) == position; }

  /// The number of positions in [begin, end), as a difference of ranks.
  uint64_t count(DocumentView& view, uint64_t begin, uint64_t end);

 private:
  void follow(DocumentView& view);
  uint64_t next_in_pieces(DocumentView& view, uint64_t from);

  /// Calls `visit(tape_begin, tape_end, shift_to_view)` for the part that each long piece has of [begin,
  /// end), until it returns false.
  template <class Visit>
  void for_long_pieces(DocumentView& view, uint64_t begin, uint64_t end, Visit visit) const;

  Lane lane_;
  TapeCursor tape_;

  // Of an edited document, long pieces are read in place. Short ones may be many and lie anywhere on the
  // tape, so their positions are collected in one sweep.
  uint64_t followed_ = 0;
  std::vector<uint64_t> in_short_pieces_;
  uint64_t sought_ = 1;  // `found_` is the answer for everything in [sought_, found_]
  uint64_t found_ = 0;
};

}  // namespace xylem::reader
