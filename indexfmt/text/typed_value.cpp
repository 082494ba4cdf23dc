#include "indexfmt/text/typed_value.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>

#include "indexfmt/text/characters.h"
#include "indexfmt/text/markup.h"

namespace xylem::indexfmt {
namespace {

size_t leading_digits(std::string_view text) {
  return static_cast<size_t>(std::ranges::find_if_not(text, is_ascii_digit) - text.begin());
}

/// The size of the `e-50` that `text` begins with, or 0.
size_t exponent_size(std::string_view text) {
  if (text.size() < 2 || (text[0] | 0x20) != 'e') return 0;
  const size_t head = text[1] == '-' || text[1] == '+' ? 2 : 1;
  const size_t digits = leading_digits(text.substr(head));
  return digits == 0 ? 0 : head + digits;
}

/// Takes the parts of a date off the front of a text.
class DateScanner {
 public:
  DateScanner(std::string_view text, Notation notation) : rest_(text), lax_(notation == Notation::common) {}

  std::optional<double> instant() {
    const std::optional<std::chrono::year_month_day> day = has_form("0000") ? iso_day() : mail_day();
    if (!day || !day->ok()) return std::nullopt;
    const bool has_time = take("T") || (lax_ && (has_form(" 00:") || has_form("t")) && skip(1));
    const std::optional<double> time = has_time ? time_of_day() : 0.0;
    const std::optional<int> zone = zone_seconds(has_time);
    if (!time || !zone || !rest_.empty()) return std::nullopt;
    return static_cast<double>(std::chrono::sys_days(*day).time_since_epoch().count()) * 86400 + *time -
           *zone;
  }

 private:
  /// Whether the rest begins with `form`, in which 0 stands for any digit.
  bool has_form(std::string_view form) const {
    return rest_.size() >= form.size() &&
           std::equal(form.begin(), form.end(), rest_.begin(),
                      [](char f, char c) { return f == '0' ? is_ascii_digit(c) : f == c; });
  }

  bool skip(size_t count) {
    rest_.remove_prefix(count);
    return true;
  }

  bool take(std::string_view form) { return has_form(form) && skip(form.size()); }

  /// REQUIRES: so many digits follow, and then `separators` more characters.
  int field(size_t digits, size_t separators = 0) {
    int value = 0;
    std::from_chars(rest_.data(), rest_.data() + digits, value);
    skip(digits + separators);
    return value;
  }

  std::optional<std::chrono::year_month_day> iso_day() {
    if (!has_form("0000-00-00") && !(lax_ && has_form("0000/00/00"))) return std::nullopt;
    const int year = field(4, 1);
    const int month = field(2, 1);
    return std::chrono::year(year) / month / field(2);
  }

  /// The place, from 1, of the three letters that follow among `names`; 0 if they are none of them.
  int name_among(std::string_view names) {
    const size_t at = rest_.size() < 3 ? std::string_view::npos : names.find(rest_.substr(0, 3));
    return at != std::string_view::npos && at % 3 == 0 && skip(3) ? static_cast<int>(at / 3) + 1 : 0;
  }

  /// RFC 5322's `Sun, 3 Apr 2022`.
  std::optional<std::chrono::year_month_day> mail_day() {
    if (!lax_ || (name_among("MonTueWedThuFriSatSun") > 0 && !take(", "))) return std::nullopt;
    if (!has_form("0 ") && !has_form("00 ")) return std::nullopt;
    const int day = field(leading_digits(rest_), 1);
    const int month = name_among("JanFebMarAprMayJunJulAugSepOctNovDec");
    if (!take(" ") || !has_form("0000")) return std::nullopt;
    return std::chrono::year(field(4)) / month / day;
  }

  std::optional<double> time_of_day() {
    if (!has_form(lax_ ? "00:00" : "00:00:00")) return std::nullopt;
    const int hours = field(2, 1);
    const int minutes = field(2);
    double seconds = 0;
    if (has_form(":00")) {
      const size_t size = has_form(":00.0") ? 3 + leading_digits(rest_.substr(4)) : 2;
      seconds = parse_number(rest_.substr(1, size));
      skip(1 + size);
    }
    const double time = hours * 3600 + minutes * 60 + seconds;
    return minutes > 59 || seconds >= 60 || time > 24 * 3600 ? std::nullopt : std::optional(time);
  }

  std::optional<int> zone_seconds(bool after_time) {
    // After a day alone, `-01` is more likely a part of some code than a zone.
    const bool lax = lax_ && after_time;
    if (lax) take(" ");
    if (rest_.empty() || take("Z")) return 0;
    if (lax) {
      if (take("z") || take("UTC") || take("GMT")) return 0;
      if (const int american = name_among("EDTESTCDTCSTMDTMSTPDTPST")) return -3600 * (4 + american / 2);
    }
    const int sign = take("+") ? 1 : take("-") ? -1 : 0;
    if (sign == 0 || !has_form(lax ? "00" : "00:00")) return std::nullopt;
    const int hours = field(2);
    const int minutes = has_form("00") || (has_form(":00") && skip(1)) ? field(2) : 0;
    if (minutes > 59 || hours * 60 + minutes > 14 * 60) return std::nullopt;
    return sign * 60 * (hours * 60 + minutes);
  }

  std::string_view rest_;
  bool lax_;
};

/// For a number that no double can hold: whether it is too large, and not too small.
bool is_huge(std::string_view mantissa, std::string_view exponent) {
  const auto point = static_cast<double>(leading_digits(mantissa));
  const auto first_digit = static_cast<double>(mantissa.find_first_not_of("0."));
  return point - first_digit + (exponent.empty() ? 0 : parse_number(exponent.substr(1))) > 0;
}

}  // namespace

double parse_number(std::string_view text, Notation notation) {
  const bool lax = notation == Notation::common;
  text = trim_space(text);
  const bool negative = text.starts_with('-');
  if (negative || (lax && text.starts_with('+'))) text.remove_prefix(1);
  const size_t whole = leading_digits(text);
  const bool has_point = whole < text.size() && text[whole] == '.';
  const size_t fraction = has_point ? leading_digits(text.substr(whole + 1)) : 0;
  const size_t mantissa = whole + (has_point ? 1 : 0) + fraction;
  if (whole + fraction == 0 || mantissa + (lax ? exponent_size(text.substr(mantissa)) : 0) != text.size()) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  double number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc::result_out_of_range) {
    number = is_huge(text.substr(0, mantissa), text.substr(mantissa)) ? HUGE_VAL : 0;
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

std::optional<double> parse_date(std::string_view text, Notation notation) {
  constexpr size_t kShortest = 10;
  text = trim_space(text);
  return text.size() < kShortest ? std::nullopt : DateScanner(text, notation).instant();
}

}  // namespace xylem::indexfmt
