// The numbers and dates that text stands for. Queries and the value index must agree on them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xylem::indexfmt {

/// Which ways to write a number or a date count.
enum class Notation : uint8_t {
  strict,  ///< XPath 1.0's numbers and XML Schema's dates: all that format version 1 lists by value
  common,  ///< also the ways that data is written in
};

/// Digits with an optional minus and point, between optional white space; else NaN. In common notation also
/// with a plus or an exponent.
double parse_number(std::string_view text, Notation notation = Notation::common);

/// XPath 1.0's `string()` of a number: the fewest digits that give it back, and no exponent.
std::string format_number(double number);

/// Whether `text`, which parses to `number`, is what `format_number` gives.
bool is_shortest_form(std::string_view text, double number);

/// The seconds from 1970 to an xs:date or xs:dateTime of the years 0000 to 9999. Without a zone it is in UTC.
/// In common notation also to `2022-04-03 08:15:00 +0100`, `2022/04/03 08:15 UTC` or, as in mail and feeds,
/// `Sun, 3 Apr 2022 08:15:00 GMT`.
std::optional<double> parse_date(std::string_view text, Notation notation = Notation::common);

}  // namespace xylem::indexfmt
