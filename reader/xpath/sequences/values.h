// Casts between the types of values, and the strict comparison of two values, as `eq` and sort() have it.
#pragma once

#include <compare>
#include <optional>

#include "reader/xpath/sequences/item.h"
#include "reader/xpath/syntax/errors.h"

namespace xylem::reader::xpath {

/// REQUIRES, for all of these: the items are no nodes.

/// Nothing if the value cannot be cast.
std::optional<Item> try_cast(const Item& value, AtomicType target);

/// Fails at `site` if it cannot.
Item cast(const Item& value, AtomicType target, Site site);

/// As `cast`, but text may spell either kind of date, as the argument of xs:date() and xs:dateTime() may.
Item to_date(const Item& value, AtomicType target, Site site);

/// Nothing if the types cannot be compared. Untyped text counts as a string.
std::optional<std::partial_ordering> try_order(const Item& left, const Item& right);

/// Fails at `site` if they cannot.
std::partial_ordering order(const Item& left, const Item& right, Site site);

/// As distinct-values() and deep-equal() see it: NaN is itself, and what cannot be compared differs.
bool is_same_value(const Item& left, const Item& right);

}  // namespace xylem::reader::xpath
