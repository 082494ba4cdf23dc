#include "formats/schema/child_counts.h"

#include <algorithm>
#include <unordered_map>

namespace xylem::formats {
namespace {

uint32_t saturated(uint64_t count) {
  return static_cast<uint32_t>(std::min<uint64_t>(count, Schema::kUnbounded));
}

struct Merged {
  ChildCounts counts;
  std::vector<size_t> mentions;  ///< for each entry, the number of parts that hold it
};

template <class Combine>
Merged merge(std::span<const ChildCounts> parts, Combine combine) {
  Merged merged;
  std::unordered_map<std::string_view, size_t> places;
  for (const ChildCounts& part : parts) {
    for (const CountedChild& entry : part) {
      const auto [place, is_new] = places.emplace(entry.name, merged.counts.size());
      if (is_new) {
        merged.counts.push_back(entry);
        merged.mentions.push_back(1);
      } else {
        combine(merged.counts[place->second].child, entry.child);
        ++merged.mentions[place->second];
      }
    }
  }
  return merged;
}

}  // namespace

ChildCounts sequence_of(std::span<const ChildCounts> parts) {
  const auto add = [](Schema::Child& sum, const Schema::Child& more) {
    sum.least = saturated(uint64_t{sum.least} + more.least);
    sum.most = saturated(uint64_t{sum.most} + more.most);
  };
  return merge(parts, add).counts;
}

ChildCounts choice_of(std::span<const ChildCounts> parts) {
  Merged merged = merge(parts, [](Schema::Child& range, const Schema::Child& other) {
    range.least = std::min(range.least, other.least);
    range.most = std::max(range.most, other.most);
  });
  for (size_t i = 0; i < merged.counts.size(); ++i) {
    if (merged.mentions[i] < parts.size()) merged.counts[i].child.least = 0;
  }
  return std::move(merged.counts);
}

ChildCounts repeated(ChildCounts counts, uint32_t least, uint32_t most) {
  if (most == 0) return {};
  for (CountedChild& entry : counts) {
    entry.child.least = saturated(uint64_t{entry.child.least} * least);
    entry.child.most = saturated(uint64_t{entry.child.most} * most);
  }
  return counts;
}

std::vector<Schema::Child> children_of(const ChildCounts& counts) {
  std::vector<Schema::Child> children;
  children.reserve(counts.size());
  for (const CountedChild& entry : counts) children.push_back(entry.child);
  return children;
}

}  // namespace xylem::formats
