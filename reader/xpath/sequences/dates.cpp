#include "reader/xpath/sequences/dates.h"

#include <fmt/core.h>

#include <cassert>
#include <chrono>
#include <cmath>

#include "indexfmt/text/markup.h"
#include "indexfmt/text/typed_value.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

constexpr size_t kDayLength = 10;  // of 2020-01-31
constexpr std::string_view kDigits = "0123456789";

/// Takes `+01:00`, `+0100`, `Z` or a zone's name off the end of a valid date, and gives its minutes east of
/// Greenwich. A date in a named zone is given in UTC.
std::optional<int> take_zone(std::string_view& text) {
  if (kDigits.find(text.back()) == std::string_view::npos) return 0;
  const size_t sign = text.find_last_of("+-");
  if (sign == std::string_view::npos || sign < kDayLength) return std::nullopt;
  const std::string_view zone = text.substr(sign);
  text = text.substr(0, sign);
  const double minutes = zone.size() > 3 ? parse_number(zone.substr(zone.size() - 2)) : 0;
  return static_cast<int>(parse_number(zone.substr(0, 3)) * 60 + (zone[0] == '-' ? -minutes : minutes));
}

std::string zone_spelling(std::optional<int> minutes) {
  if (!minutes) return "";
  if (*minutes == 0) return "Z";
  return fmt::format("{}{:02}:{:02}", *minutes < 0 ? '-' : '+', std::abs(*minutes) / 60,
                     std::abs(*minutes) % 60);
}

/// With its point, and without zeros at the end. It is taken from the text, as an instant has too few digits.
std::string_view fraction_in(std::string_view text) {
  const size_t point = text.find('.');
  if (point == std::string_view::npos) return {};
  const std::string_view fraction = text.substr(point, text.find_first_not_of(kDigits, point + 1) - point);
  return fraction.substr(0, fraction.find_last_not_of(".0") + 1);
}

}  // namespace

std::optional<Item> read_date(std::string_view text) {
  namespace chrono = std::chrono;
  const std::optional<double> instant = parse_date(text);
  if (!instant) return std::nullopt;
  text = trim_space(text);
  const std::optional<int> zone = take_zone(text);
  const std::string_view fraction = fraction_in(text);
  const double whole_seconds = *instant - (fraction.empty() ? 0 : parse_number(fraction));
  const chrono::sys_seconds local{chrono::seconds(std::llround(whole_seconds) + zone.value_or(0) * 60)};
  const auto midnight = chrono::floor<chrono::days>(local);
  const chrono::year_month_day day(midnight);
  Item date{.type = ItemType::date, .number = *instant};
  date.text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()),
                          static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
  if (date.text.size() != kDayLength || date.text[0] == '-') return std::nullopt;  // 9999-12-31T24:00:00
  if (text.find(':') != std::string_view::npos) {
    const auto seconds = (local - midnight).count();
    date.type = ItemType::date_time;
    date.text +=
        fmt::format("T{:02}:{:02}:{:02}{}", seconds / 3600, seconds / 60 % 60, seconds % 60, fraction);
  }
  date.text += zone_spelling(zone);
  return date;
}

Item convert_date(const Item& date, ItemType type) {
  assert(date.is_date());
  if (date.type == type) return date;
  const size_t zone = std::min(date.text.find_first_of("Z+-", kDayLength), date.text.size());
  const std::string_view time = type == ItemType::date_time ? "T00:00:00" : "";
  return read_date(fmt::format("{}{}{}", date.text.substr(0, kDayLength), time, date.text.substr(zone)))
      .value();
}

double year_of(const Item& date) { return parse_number(date.text.substr(0, 4)); }
double month_of(const Item& date) { return parse_number(date.text.substr(5, 2)); }
double day_of(const Item& date) { return parse_number(date.text.substr(8, 2)); }

}  // namespace xylem::reader::xpath
