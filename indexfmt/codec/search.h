// Binary search over a range of integers, for sequences that are computed rather than stored.
#pragma once

#include <algorithm>
#include <cstdint>

namespace xylem::indexfmt {

/// The first number in [begin, end) for which `holds`, or `end`. It must hold for all later ones too.
template <class Predicate>
uint64_t first_where(uint64_t begin, uint64_t end, Predicate holds) {
  while (begin < end) {
    const uint64_t middle = begin + (end - begin) / 2;
    if (holds(middle)) {
      end = middle;
    } else {
      begin = middle + 1;
    }
  }
  return begin;
}

/// The same, in time logarithmic in the distance from `begin`.
template <class Predicate>
uint64_t first_near_where(uint64_t begin, uint64_t end, Predicate holds) {
  for (uint64_t stride = 1; begin < end; stride *= 2) {
    const uint64_t probe = begin + std::min(stride, end - begin) - 1;
    if (holds(probe)) return first_where(begin, probe, holds);
    begin = probe + 1;
  }
  return end;
}

}  // namespace xylem::indexfmt
