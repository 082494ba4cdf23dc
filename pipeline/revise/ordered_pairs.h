// The longest order-preserving choice among pairs of old and new places, by patience sorting, in O(n log n).
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

namespace xylem::pipeline {

using PlacePair = std::pair<uint32_t, uint32_t>;

/// The longest subsequence whose second members ascend. REQUIRES: the first members ascend.
inline std::vector<PlacePair> longest_ascending(const std::vector<PlacePair>& pairs) {
  assert(std::ranges::is_sorted(pairs));
  std::vector<uint32_t> tails;  // for each length, the lowest pair that ends a subsequence so long
  std::vector<uint32_t> before(pairs.size());
  for (uint32_t i = 0; i < pairs.size(); ++i) {
    const auto place = std::ranges::lower_bound(tails, pairs[i].second, {},
                                                [&](uint32_t tail) { return pairs[tail].second; });
    if (place != tails.begin()) before[i] = *std::prev(place);
    if (place == tails.end()) {
      tails.push_back(i);
    } else {
      *place = i;
    }
  }
  std::vector<PlacePair> longest(tails.size());
  for (size_t i = tails.empty() ? 0 : tails.back(), place = tails.size(); place-- > 0; i = before[i])
    longest[place] = pairs[i];
  return longest;
}

}  // namespace xylem::pipeline
