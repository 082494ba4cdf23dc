// Remembers the roots that RootFinder has found, from one search to the next.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "reader/view/document_view.h"

namespace xylem::reader::search {

struct Root {
  PathId path{};
  TokenIndex start = 0;
  uint64_t length = 0;  ///< in scored words
};

/// The roots of stretches, which no commit changes, by any numbers for them. Each number has one place. The
/// table grows as it misses, so a process that searches once pays little for it.
class RootCache {
 public:
  /// `find` gives the root if it is not known.
  template <class Find>
  Root get(uint64_t number, Find find) {
    if (const Entry& entry = place_of(number); entry.number == number) return entry.root;
    if (++misses_ > entries_.size() && entries_.size() < kMostEntries) grow();
    return (place_of(number) = {number, find()}).root;
  }

 private:
  static constexpr size_t kMostEntries = size_t{1} << 16;

  struct Entry {
    uint64_t number = UINT64_MAX;
    Root root;
  };

  Entry& place_of(uint64_t number) { return entries_[number & (entries_.size() - 1)]; }

  /// Each entry lands in both of the places that it may now have. Only the right one is ever hit.
  void grow() {
    const size_t size = entries_.size();
    entries_.resize(2 * size);
    std::copy_n(entries_.data(), size, entries_.data() + size);
    misses_ = 0;
  }

  std::vector<Entry> entries_{64};
  size_t misses_ = 0;
};

}  // namespace xylem::reader::search
