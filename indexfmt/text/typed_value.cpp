#include "indexfmt/text/typed_value.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>

#include "indexfmt/text/markup.h"

namespace xylem::indexfmt {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

size_t leading_digits(std::string_view text) {
  return static_cast<size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
}

/// Whether `text` begins with `form`, in which 0 stands for any digit.
bool has_form(std::string_view text, std::string_view form) {
  return text.size() >= form.size() && std::equal(form.begin(), form.end(), text.begin(), [](char f, char c) {
           return f == '0' ? is_digit(c) : f == c;
         });
}

int two_digits(std::string_view text, size_t at) { return (text[at] - '0') * 10 + (text[at + 1] - '0'); }

/// Takes `Thh:mm:ss` and any fraction off the front of `text`.
std::optional<double> take_time(std::string_view& text) {
  if (!has_form(text, "T00:00:00")) return std::nullopt;
  const size_t end = has_form(text.substr(9), ".0") ? 10 + leading_digits(text.substr(10)) : 9;
  const double seconds = parse_number(text.substr(7, end - 7));
  const double time = two_digits(text, 1) * 3600 + two_digits(text, 4) * 60 + seconds;
  if (two_digits(text, 4) > 59 || seconds >= 60 || time > 24 * 3600) return std::nullopt;
  text.remove_prefix(end);
  return time;
}

std::optional<int> zone_seconds(std::string_view zone) {
  if (zone.empty() || zone == "Z") return 0;
  if (zone.size() != 6 || (!has_form(zone, "+00:00") && !has_form(zone, "-00:00"))) return std::nullopt;
  const int minutes = two_digits(zone, 1) * 60 + two_digits(zone, 4);
  if (two_digits(zone, 4) > 59 || minutes > 14 * 60) return std::nullopt;
  return (zone[0] == '-' ? -60 : 60) * minutes;
}

}  // namespace

double parse_number(std::string_view text) {
  text = trim_space(text);
  const bool negative = text.starts_with('-');
  const std::string_view digits = text.substr(negative ? 1 : 0);
  const size_t whole = leading_digits(digits);
  const bool has_point = whole < digits.size() && digits[whole] == '.';
  const size_t fraction = has_point ? leading_digits(digits.substr(whole + 1)) : 0;
  if (whole + fraction == 0 || whole + (has_point ? 1 : 0) + fraction != digits.size()) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  double number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec ==
      std::errc::result_out_of_range) {
    number = digits.find_first_not_of('0') < whole ? std::numeric_limits<double>::infinity() : 0;
  }
  return negative ? -number : number;
}

std::string format_number(double number) {
  if (std::isnan(number)) return "NaN";
  if (std::isinf(number)) return number < 0 ? "-Infinity" : "Infinity";
  if (number == 0) return "0";
  std::array<char, 400> text;
  return {text.data(), std::to_chars(text.begin(), text.end(), number, std::chars_format::fixed).ptr};
}

bool is_shortest_form(std::string_view text, double number) {
  if (text.size() <= 15 && leading_digits(text) == text.size()) return text.size() == 1 || text[0] != '0';
  return text == format_number(number);
}

std::optional<double> parse_date(std::string_view text) {
  namespace chrono = std::chrono;
  text = trim_space(text);
  if (!has_form(text, "0000-00-00")) return std::nullopt;
  const chrono::year_month_day date = chrono::year(two_digits(text, 0) * 100 + two_digits(text, 2)) /
                                      two_digits(text, 5) / two_digits(text, 8);
  text.remove_prefix(10);
  const std::optional<double> time = text.starts_with('T') ? take_time(text) : 0.0;
  const std::optional<int> zone = zone_seconds(text);
  if (!date.ok() || !time || !zone) return std::nullopt;
  return static_cast<double>(chrono::sys_days(date).time_since_epoch().count()) * 86400 + *time - *zone;
}

}  // namespace xylem::indexfmt
