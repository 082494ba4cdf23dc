// What the two ways of reading many rows in one call have in common.
#pragma once

#include <cmath>
#include <string>

#include "indexfmt/text/typed_value.h"
#include "xylem/rows.h"

namespace xylem::c {

/// Moves on for a batch that has `taken` rows. A failure ends one that has some, so that they are not lost;
/// the rows then fail again at the next call.
inline bool next_in_batch(Rows& rows, uint64_t taken) {
  try {
    return rows.next();
  } catch (const Error&) {
    if (taken == 0) throw;
    return false;
  }
}

inline double seconds_of_date(const std::string& cell) { return indexfmt::parse_date(cell).value_or(NAN); }

}  // namespace xylem::c
