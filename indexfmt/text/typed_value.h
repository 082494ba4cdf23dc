// The numbers and dates that text stands for. Queries and the value index must agree on them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace xylem::indexfmt {

/// XPath 1.0's `number()`: digits with an optional minus and point, between optional white space; else NaN.
double parse_number(std::string_view text);

/// XPath 1.0's `string()` of a number: the fewest digits that give it back, and no exponent.
std::string format_number(double number);

/// Whether `text`, which parses to `number`, is what `format_number` gives.
bool is_shortest_form(std::string_view text, double number);

/// The seconds from 1970 to an xs:date or xs:dateTime of the years 0000 to 9999. Without a zone it is in UTC.
std::optional<double> parse_date(std::string_view text);

}  // namespace xylem::indexfmt
