// One dictionary for all the blocks of a column, as Lucene's OrdinalMap is for segments. With it, counts by
// block add up without a key being read.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "reader/columns/stored_column.h"

namespace xylem::reader {

struct OrdinalMap {
  /// Each thread remembers its last few. Null if the blocks have too many keys for one to be worth making.
  static std::shared_ptr<const OrdinalMap> of(const std::shared_ptr<const Store>& store,
                                              const StoredColumn& column);

  std::vector<std::string> keys;                         ///< in order
  std::vector<std::vector<indexfmt::Ordinal>> by_block;  ///< the place in `keys` of each ordinal
};

}  // namespace xylem::reader
