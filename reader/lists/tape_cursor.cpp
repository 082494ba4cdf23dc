#include "reader/lists/tape_cursor.h"

#include <algorithm>
#include <cassert>
#include <functional>

#include "indexfmt/codec/bit_pack.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr size_t kListsReadInPlace = 4;

/// Sorts values in [base, base + range), digit by digit from the lowest.
void radix_sort(std::vector<uint64_t>& values, uint64_t base, uint64_t range) {
  constexpr unsigned kDigitBits = 11;
  if (values.size() < 256) return std::sort(values.begin(), values.end());
  std::vector<uint64_t> sorted(values.size());
  for (unsigned shift = 0; shift < bits_for(range); shift += kDigitBits) {
    const auto digit = [&](uint64_t value) { return low_bits((value - base) >> shift, kDigitBits); };
    std::array<size_t, (1 << kDigitBits) + 1> starts{};
    for (const uint64_t value : values) ++starts[digit(value) + 1];
    for (size_t i = 1; i < starts.size(); ++i) starts[i] += starts[i - 1];
    for (const uint64_t value : values) sorted[starts[digit(value)]++] = value;
    values.swap(sorted);
  }
}

}  // namespace

TapeCursor::TapeCursor(const Store& store, const Lists& lists) : count_(lists.count) {
  std::vector<SegmentLists> by_segment(lists.parts.empty() ? 0 : store.files().size());
  for (const Lists::Part& part : lists.parts) {
    assert(part.segment < by_segment.size());
    by_segment[part.segment].unopened.push_back(part.postings);
  }
  uint64_t count = 0;
  for (size_t segment = 0; segment < by_segment.size(); ++segment) {
    if (by_segment[segment].unopened.empty()) continue;
    SegmentLists& in_segment = segments_.emplace_back(std::move(by_segment[segment]));
    in_segment.begin = store.coverage(segment).begin.tape[lists.lane];
    in_segment.end = store.coverage(segment).end.tape[lists.lane];
    in_segment.count_before = count;
    for (const PostingList& list : in_segment.unopened) count += list.count;
  }
}

void TapeCursor::SegmentLists::open() {
  assert(!unopened.empty());
  std::ranges::sort(unopened, std::greater(), &PostingList::count);
  long_lists.clear();
  merged.clear();
  for (const PostingList& list : unopened) {
    if (long_lists.size() < kListsReadInPlace && (list.count > kBlockValues || unopened.size() == 1)) {
      long_lists.emplace_back(list, begin);
    } else {
      PostingCursor(list, begin).for_each([&](uint64_t position) {
        list.short_list.require(position < end, "a position lies outside its segment");
        merged.push_back(position);
      });
    }
  }
  radix_sort(merged, begin, end - begin);
  unopened = {};
}

size_t TapeCursor::SegmentLists::merged_rank(uint64_t target) {
  assert(unopened.empty() && merged_at <= merged.size());
  const auto reaches = [&](uint64_t i) { return merged[i] >= target; };
  merged_at = merged_at > 0 && reaches(merged_at - 1) ? first_where(0, merged_at, reaches)
                                                      : first_near_where(merged_at, merged.size(), reaches);
  return merged_at;
}

size_t TapeCursor::segment_for(uint64_t target) {
  while (current_ > 0 && segments_[current_ - 1].end > target) --current_;
  while (current_ < segments_.size() && segments_[current_].end <= target) ++current_;
  return current_;
}

uint64_t TapeCursor::search(uint64_t target) {
  // Most steps stay within one list of one segment.
  if (current_ < segments_.size()) {
    SegmentLists& in_segment = segments_[current_];
    if (in_segment.long_lists.size() == 1 && in_segment.merged.empty() && in_segment.unopened.empty() &&
        target >= in_segment.begin) {
      if (const uint64_t found = in_segment.long_lists.front().seek(target); found < in_segment.end)
        return found;
    }
  }
  return search_all(target);
}

uint64_t TapeCursor::search_all(uint64_t target) {
  for (size_t i = segment_for(target); i < segments_.size(); ++i) {
    SegmentLists& in_segment = segments_[i];
    if (!in_segment.unopened.empty()) in_segment.open();
    uint64_t least = in_segment.merged_rank(target) < in_segment.merged.size()
                         ? in_segment.merged[in_segment.merged_at]
                         : kEnd;
    for (PostingCursor& list : in_segment.long_lists) least = std::min(least, list.seek(target));
    if (least < in_segment.end) return least;
  }
  return kEnd;
}

uint64_t TapeCursor::rank(uint64_t target) {
  if (segment_for(target) == segments_.size()) return count_;
  SegmentLists& in_segment = segments_[current_];
  if (target <= in_segment.begin) return in_segment.count_before;
  if (!in_segment.unopened.empty()) in_segment.open();
  uint64_t below = in_segment.count_before + in_segment.merged_rank(target);
  for (PostingCursor& list : in_segment.long_lists) below += list.rank(target);
  return below;
}

}  // namespace xylem::reader
