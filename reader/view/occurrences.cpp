#include "reader/view/occurrences.h"

#include <algorithm>
#include <cassert>

namespace xylem::reader {

using namespace indexfmt;

void Occurrences::follow(DocumentView& view) {
  assert(view.serial() != 0 && view.pieces().size() > 1);
  if (followed_ == view.serial()) return;
  followed_ = 0;
  sought_ = 1;
  found_ = 0;
  in_short_pieces_.clear();
  const std::vector<uint32_t>& order = view.piece_order().short_pieces;
  const auto begin_of = [&](uint64_t i) { return view.pieces()[order[i]].extent.begin[lane_]; };
  const auto end_of = [&](uint64_t i) { return begin_of(i) + view.pieces()[order[i]].extent.size[lane_]; };
  for (uint64_t i = 0; i < order.size();) {
    uint64_t position = tape_.seek(begin_of(i));
    for (; position < end_of(i); position = tape_.seek(position + 1)) {
      in_short_pieces_.push_back(position - begin_of(i) + view.piece_start(order[i])[lane_]);
    }
    i = first_near_where(i + 1, order.size(), [&](uint64_t later) { return end_of(later) > position; });
  }
  if (!std::ranges::is_sorted(in_short_pieces_)) std::ranges::stable_sort(in_short_pieces_);
  followed_ = view.serial();
}

template <class Visit>
void Occurrences::for_long_pieces(DocumentView& view, uint64_t begin, uint64_t end, Visit visit) const {
  assert(followed_ == view.serial());
  const std::vector<uint32_t>& order = view.piece_order().long_pieces;
  const auto end_of = [&](uint32_t piece) { return view.piece_start(piece + 1)[lane_]; };
  for (auto it = std::ranges::upper_bound(order, begin, {}, end_of); it != order.end(); ++it) {
    const uint64_t start = view.piece_start(*it)[lane_];
    const uint64_t shift = start - view.pieces()[*it].extent.begin[lane_];
    if (start >= end || !visit(std::max(begin, start) - shift, std::min(end, end_of(*it)) - shift, shift))
      return;
  }
}

uint64_t Occurrences::next_in_pieces(DocumentView& view, uint64_t from) {
  follow(view);
  if (from >= sought_ && from <= found_) return found_;
  const auto in_short = std::ranges::lower_bound(in_short_pieces_, from);
  uint64_t found = in_short == in_short_pieces_.end() ? kEnd : *in_short;
  for_long_pieces(view, from, found, [&](uint64_t begin, uint64_t end, uint64_t shift) {
    const uint64_t position = tape_.seek(begin);
    if (position < end) found = position + shift;
    return position >= end;
  });
  sought_ = from;
  return found_ = found;
}

uint64_t Occurrences::count(DocumentView& view, uint64_t begin, uint64_t end) {
  if (begin >= end) return 0;
  const auto on_tape = [&](uint64_t first, uint64_t last) -> uint64_t {
    if (tape_.seek(first) >= last) return 0;
    const uint64_t below = tape_.rank(first);
    return tape_.rank(last) - below;
  };
  if (view.pieces().size() == 1) {
    const uint64_t base = view.pieces().front().extent.begin[lane_];
    return on_tape(base + begin, base + std::min(end, view.size()[lane_]));
  }
  follow(view);
  auto total = static_cast<uint64_t>(std::ranges::lower_bound(in_short_pieces_, end) -
                                     std::ranges::lower_bound(in_short_pieces_, begin));
  for_long_pieces(view, begin, end, [&](uint64_t first, uint64_t last, uint64_t) {
    total += on_tape(first, last);
    return true;
  });
  return total;
}

}  // namespace xylem::reader
