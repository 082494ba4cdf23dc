// Dates as items. An item has the instant, and the canonical spelling in the date's own zone, from which its
// parts are read.
#pragma once

#include <optional>
#include <string_view>

#include "reader/xpath/sequences/item.h"

namespace xylem::reader::xpath {

/// An xs:dateTime if the text has a time of day, and else an xs:date. It takes all that `parse_date` does.
std::optional<Item> read_date(std::string_view text);

/// Drops the time of day, or makes it midnight.
/// REQUIRES: both `date` and `type` are dates.
Item convert_date(const Item& date, ItemType type);

/// In the date's own zone.
double year_of(const Item& date);
double month_of(const Item& date);
double day_of(const Item& date);

}  // namespace xylem::reader::xpath
