#include "reader/search/ranking/max_score.h"

#include <algorithm>
#include <numeric>

namespace xylem::reader::search {

using namespace indexfmt;

void MaxScore::sum_bounds() {
  sums_.resize(order_.size() + 1);
  sums_[0] = base_;
  for (size_t i = 0; i < order_.size(); ++i) sums_[i + 1] = sums_[i] + lists_[order_[i]].bound;
}

void MaxScore::divide(const TopHits& top, const Place& place) {
  if (order_.size() != lists_.size()) {
    order_.resize(lists_.size());
    std::iota(order_.begin(), order_.end(), 0);
  }
  std::ranges::sort(order_, {}, [&](size_t i) {
    return lists_[i].can_lead ? lists_[i].bound / static_cast<double>(lists_[i].size + 1) : -1;
  });
  sum_bounds();
  trailing_ = static_cast<size_t>(std::ranges::count(lists_, false, &List::can_lead));
  narrow(top, place);
  prefer_cover();
}

bool MaxScore::narrow(const TopHits& top, const Place& place) {
  const size_t before = trailing_;
  while (trailing_ < order_.size() && !top.admits(sums_[trailing_ + 1] * margin_, place)) ++trailing_;
  return trailing_ > before;
}

/// A required word may be rarer than all that would lead by its bound.
void MaxScore::prefer_cover() {
  uint64_t leading_size = 0;
  uint64_t cover_size = 0;
  for (const size_t i : leading()) leading_size += lists_[i].size;
  for (const List& list : lists_) cover_size += list.in_cover ? list.size : 0;
  if (cover_size >= leading_size) return;
  const auto cover = std::ranges::stable_partition(order_, [&](size_t i) { return !lists_[i].in_cover; });
  trailing_ = order_.size() - cover.size();
  sum_bounds();
}

}  // namespace xylem::reader::search
