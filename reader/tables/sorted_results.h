// Sorts any number of results within a budget of memory, and writes no file.
//
// A pass over the results keeps the first ones in the order, as many as are wanted and fit. If that is not
// all, the next pass keeps the first of those that come after them. The order is total, so the passes neither
// overlap nor leave a gap.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reader/tables/result_reader.h"

namespace xylem::reader {

/// Empty cells come last. Ties keep the order that they had: the best hit first, or else as they came.
class SortedResults {
 public:
  /// The sort keys of the reader's request name some of `fields`, which are the reader's. No more than
  /// `wanted` results will be taken.
  SortedResults(ResultReader& reader, const std::vector<Field>& fields, ResultProducer produce,
                uint64_t wanted);

  std::optional<Found> next();

  /// Of the sort keys, over all results.
  const FaultTally& faults() const { return faults_; }

 private:
  struct Entry {
    std::string key;
    Found found;

    bool operator<(const Entry& other) const;
    uint64_t memory() const { return 2 * sizeof(Entry) + key.size(); }
  };

  void pass();
  void offer(const Found& found);
  void keep_first(size_t count);

  ResultReader& reader_;
  std::vector<std::pair<Field, bool>> keys_;  // with whether it descends
  ResultProducer produce_;
  uint64_t wanted_;
  FaultTally faults_;

  std::vector<Entry> entries_;
  uint64_t memory_ = 0;
  size_t taken_ = 0;
  Entry candidate_;
  std::optional<Entry> last_taken_;     // in an earlier pass
  std::optional<Entry> first_dropped_;  // in this one
  bool has_passed_ = false;
};

}  // namespace xylem::reader
