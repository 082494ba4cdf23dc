#include "reader/tables/value_counts.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "xylem/error.h"

namespace xylem::reader {
namespace {

bool is_larger(const Group& a, const Group& b) {
  return std::tie(b.count, a.value) < std::tie(a.count, b.value);
}

void check_room_for_values(uint64_t used, uint64_t memory) {
  if (used <= memory) return;
  throw Error(ErrorCode::limit,
              fmt::format("the distinct values take over {} MB; narrow the question, or make them a "
                          "column of the index and count that with --limit",
                          memory >> 20));
}

}  // namespace

void LargestGroups::add(Group group) {
  used_ += sizeof(Group) + group.value.size();
  heap_.push_back(std::move(group));
  std::ranges::push_heap(heap_, is_larger);
  if (heap_.size() > limit_) {
    std::ranges::pop_heap(heap_, is_larger);
    used_ -= sizeof(Group) + heap_.back().value.size();
    heap_.pop_back();
  }
  check_room_for_values(used_, memory_);
}

std::vector<Group> LargestGroups::sorted() && {
  std::ranges::sort(heap_, is_larger);
  return std::move(heap_);
}

void ValueCounts::add(std::string_view value) {
  constexpr uint64_t kEntryBytes = 80;
  const auto [entry, is_new] = counters_.try_emplace(value_ = value);
  if (is_new) check_room_for_values(used_ += kEntryBytes + value.size(), memory_);
  if (std::exchange(entry->second.last_result, result_) != result_) ++entry->second.results;
}

std::vector<Group> ValueCounts::largest(uint64_t limit) && {
  LargestGroups groups(limit, UINT64_MAX);
  while (!counters_.empty()) {
    auto entry = counters_.extract(counters_.begin());
    groups.add({std::move(entry.key()), entry.mapped().results});
  }
  return std::move(groups).sorted();
}

}  // namespace xylem::reader
