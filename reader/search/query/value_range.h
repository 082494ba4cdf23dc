// A range of numbers or dates in a search, as in `year:[1992 TO 1994]`.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "reader/matching/value_lists.h"

namespace xylem::reader::search {

struct RangeBound {
  std::string_view text = "*";
  bool included = true;
};

/// A year, a month or a day stands for all of its time, so `2020` is both a number and a year of dates.
struct ValueRange {
  std::vector<ValueInterval> intervals;  ///< at most one for each scale

  /// Nothing unless both bounds are numbers, or both dates. `*` is no bound.
  static std::optional<ValueRange> between(RangeBound low, RangeBound high);

  bool holds(std::string_view value) const;
};

/// Where the values of a field that lie in a range may be, in one corpus.
struct RangeLists {
  std::vector<bool> named;  ///< for each path, whether the field names it
  Lists element_ends;       ///< of elements with such a value and a name of the field
  Lists attribute_owners;   ///< the starts of elements with such an attribute
  Lists unread;             ///< the starts of elements of which the value index cannot tell

  RangeLists(Corpus& corpus, std::vector<bool> named_paths, const ValueRange& range);
};

}  // namespace xylem::reader::search
