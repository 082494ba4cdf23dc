// The lexical spaces of XML Schema's numbers, dates, durations, booleans and binary types.
#include <algorithm>

#include "formats/schema/schema.h"
#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

constexpr std::string_view kDigits = "0123456789";

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool done() const { return rest_.empty(); }

  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool sign() { return take('-') || take('+'); }

  std::string_view digits() {
    const std::string_view run = rest_.substr(0, rest_.find_first_not_of(kDigits));
    rest_.remove_prefix(run.size());
    return run;
  }

  /// Exactly two digits, as a number; or else a number that no field allows.
  int field() {
    const std::string_view run = digits();
    return run.size() == 2 ? (run[0] - '0') * 10 + (run[1] - '0') : 100;
  }

  bool unsigned_decimal() {
    const bool whole = !digits().empty();
    return (take('.') && !digits().empty()) || whole;
  }

 private:
  std::string_view rest_;
};

bool is_decimal(std::string_view text, bool with_exponent) {
  Scanner in(text);
  in.sign();
  if (!in.unsigned_decimal()) return false;
  if (with_exponent && (in.take('e') || in.take('E'))) {
    in.sign();
    if (in.digits().empty()) return false;
  }
  return in.done();
}

/// The greatest magnitudes on either side of zero; empty for no bound.
struct IntegerType {
  std::string_view name, below, above;
  bool has_zero = true;
};

constexpr IntegerType kIntegerTypes[] = {
    {"integer", "", ""},
    {"long", "9223372036854775808", "9223372036854775807"},
    {"int", "2147483648", "2147483647"},
    {"short", "32768", "32767"},
    {"byte", "128", "127"},
    {"nonNegativeInteger", "0", ""},
    {"positiveInteger", "0", "", false},
    {"nonPositiveInteger", "", "0"},
    {"negativeInteger", "", "0", false},
    {"unsignedLong", "0", "18446744073709551615"},
    {"unsignedInt", "0", "4294967295"},
    {"unsignedShort", "0", "65535"},
    {"unsignedByte", "0", "255"},
};

bool is_integer(std::string_view text, const IntegerType& type) {
  Scanner in(text);
  in.sign();
  std::string_view magnitude = in.digits();
  if (magnitude.empty() || !in.done()) return false;
  const size_t first = magnitude.find_first_not_of('0');
  if (first == std::string_view::npos) return type.has_zero;
  magnitude.remove_prefix(first);
  const std::string_view bound = text.starts_with('-') ? type.below : type.above;
  return bound.empty() || std::pair(magnitude.size(), magnitude) <= std::pair(bound.size(), bound);
}

/// A layout spells a value with Y, M and D for the parts of a date, and t for a time of day.
struct CalendarType {
  std::string_view name, layout;
};

constexpr CalendarType kCalendarTypes[] = {
    {"date", "Y-M-D"}, {"dateTime", "Y-M-DTt"}, {"dateTimeStamp", "Y-M-DTt"},
    {"time", "t"},     {"gYear", "Y"},          {"gYearMonth", "Y-M"},
    {"gMonth", "--M"}, {"gMonthDay", "--M-D"},  {"gDay", "---D"},
};

bool take_year(Scanner& in, bool& leap) {
  in.take('-');
  const std::string_view digits = in.digits();
  int in_cycle = 0;
  for (const char digit : digits) in_cycle = (in_cycle * 10 + (digit - '0')) % 400;
  leap = in_cycle % 4 == 0 && (in_cycle % 100 != 0 || in_cycle == 0);
  return digits.size() == 4 || (digits.size() > 4 && digits[0] != '0');
}

bool take_time(Scanner& in) {
  const int hour = in.field();
  const int minute = in.take(':') ? in.field() : 60;
  const int second = in.take(':') ? in.field() : 60;
  const std::string_view fraction = in.take('.') ? in.digits() : "0";
  if (fraction.empty()) return false;
  if (hour == 24) return minute + second == 0 && fraction.find_first_not_of('0') == std::string_view::npos;
  return hour < 24 && minute < 60 && second < 60;
}

bool take_zone(Scanner& in) {
  if (in.take('Z')) return true;
  if (!in.sign()) return false;
  const int hour = in.field();
  const int minute = in.take(':') ? in.field() : 60;
  return minute < 60 && hour * 60 + minute <= 14 * 60;
}

bool is_calendar_value(std::string_view text, const CalendarType& type) {
  Scanner in(text);
  bool leap = true;
  int month = 1;
  const auto take_part = [&](char part) {
    if (part == 'Y') return take_year(in, leap);
    if (part == 't') return take_time(in);
    if (part != 'M' && part != 'D') return in.take(part);
    const int value = in.field();
    const int days[] = {31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (part == 'M') month = value;
    return value >= 1 && value <= (part == 'M' ? 12 : days[month - 1]);
  };
  if (!std::ranges::all_of(type.layout, take_part)) return false;
  return in.done() ? type.name != "dateTimeStamp" : take_zone(in) && in.done();
}

/// Takes numbers with these units, in this order, and tells whether there was any.
bool take_amounts(Scanner& in, std::string_view units) {
  bool any = false;
  for (const char unit : units) {
    Scanner ahead = in;
    if ((unit == 'S' ? ahead.unsigned_decimal() : !ahead.digits().empty()) && ahead.take(unit)) {
      in = ahead;
      any = true;
    }
  }
  return any;
}

bool is_duration(std::string_view text, std::string_view date_units, std::string_view time_units) {
  Scanner in(text);
  in.take('-');
  if (!in.take('P')) return false;
  const bool has_date = take_amounts(in, date_units);
  return (in.take('T') ? take_amounts(in, time_units) : has_date) && in.done();
}

bool is_base64(std::string_view text) {
  size_t size = 0;
  size_t padding = 0;
  for (const char c : text) {
    if (trim_space({&c, 1}).empty()) continue;
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (c == '=') {
      ++padding;
    } else if (padding > 0 || (!letter && (c < '0' || c > '9') && c != '+' && c != '/')) {
      return false;
    }
    ++size;
  }
  return size % 4 == 0 && padding <= 2;
}

}  // namespace

bool is_value_of(std::string_view data_type, std::string_view text) {
  if (!data_type.starts_with("xs:")) return true;
  const std::string_view name = local_part(data_type);
  text = trim_space(text);
  if (name == "decimal") return is_decimal(text, false);
  if (name == "double" || name == "float") {
    return text == "INF" || text == "-INF" || text == "+INF" || text == "NaN" || is_decimal(text, true);
  }
  for (const IntegerType& type : kIntegerTypes) {
    if (type.name == name) return is_integer(text, type);
  }
  for (const CalendarType& type : kCalendarTypes) {
    if (type.name == name) return is_calendar_value(text, type);
  }
  if (name == "boolean") return text == "true" || text == "false" || text == "1" || text == "0";
  if (name == "duration") return is_duration(text, "YMD", "HMS");
  if (name == "yearMonthDuration") return is_duration(text, "YM", "");
  if (name == "dayTimeDuration") return is_duration(text, "D", "HMS");
  if (name == "base64Binary") return is_base64(text);
  if (name == "hexBinary") {
    return text.size() % 2 == 0 && text.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
  }
  return true;
}

}  // namespace xylem::formats
