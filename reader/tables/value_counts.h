// Counts results under their values, for facets and groups. A result counts once under each value that it
// has.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "xylem/query.h"

namespace xylem::reader {

using Group = Results::Group;

/// Keeps the `limit` largest groups that it is given. Ties are in the order of their values.
class LargestGroups {
 public:
  /// Past `memory`, `add` throws ErrorCode::limit.
  LargestGroups(uint64_t limit, uint64_t memory) : limit_(limit), memory_(memory) {}

  void add(Group group);

  /// Whether a group of this count could be kept, if its value comes after all that were added.
  bool admits(uint64_t count) const {
    return heap_.size() < limit_ || (limit_ > 0 && count > heap_.front().count);
  }

  std::vector<Group> sorted() &&;

 private:
  uint64_t limit_;
  uint64_t memory_;
  uint64_t used_ = 0;
  std::vector<Group> heap_;  // the smallest on top
};

/// For values that have to be computed. Past `memory`, `add` throws ErrorCode::limit.
class ValueCounts {
 public:
  explicit ValueCounts(uint64_t memory) : memory_(memory) {}

  /// The values that follow are those of another result.
  void next_result() { ++result_; }
  void add(std::string_view value);

  std::vector<Group> largest(uint64_t limit) &&;

 private:
  struct Counter {
    uint64_t results = 0;
    uint64_t last_result = 0;
  };

  uint64_t memory_;
  uint64_t used_ = 0;
  uint64_t result_ = 0;
  std::string value_;
  std::unordered_map<std::string, Counter> counters_;
};

}  // namespace xylem::reader
