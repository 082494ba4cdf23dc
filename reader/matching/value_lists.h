// Ranges of numbers and dates in the value index.
#pragma once

#include <optional>
#include <string_view>

#include "reader/view/corpus.h"

namespace xylem::reader {

/// The numbers, or the seconds of the dates, from `low` to `high`, both included.
struct ValueInterval {
  indexfmt::Scale scale = indexfmt::Scale::number;
  double low = 0;
  double high = 0;
};

/// The attributes, or the elements that hold only one text, of one name whose value lies in the interval.
/// Nothing if that takes more than `most_keys` keys, or if the index cannot tell; the nodes must then be
/// read.
std::optional<Lists> values_within(Corpus& corpus, KeyKind kind, std::string_view name,
                                   const ValueInterval& interval, size_t most_keys);

}  // namespace xylem::reader
