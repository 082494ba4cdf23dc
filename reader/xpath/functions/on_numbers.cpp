// The functions of numbers and dates, as XPath 3.1 has them: of an empty sequence, most give an empty
// sequence.
#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "reader/xpath/functions/call.h"
#include "reader/xpath/functions/decimal.h"
#include "reader/xpath/functions/picture.h"
#include "reader/xpath/sequences/dates.h"
#include "reader/xpath/sequences/values.h"

namespace xylem::reader::xpath {
namespace {

struct Total {
  double sum = 0;
  uint64_t items = 0;
};

Total total_of(const Call& call) {
  Total total;
  for (ItemStream all = call.items(0); const Item* item = all.next(); ++total.items) {
    if (item->type != ItemType::number && item->type != ItemType::untyped && !item->is_node())
      call.site(0).fail("FORG0006", fmt::format("{} cannot be added; convert each item, as with ! number()",
                                                describe(item->type)));
    total.sum = total.items == 0 ? number_of(*item) : total.sum + number_of(*item);
  }
  return total;
}

/// The text of a node counts as a number, but strings, booleans and dates have orders of their own.
ItemStream extreme_of(const Call& call) {
  std::optional<Item> best;
  for (ItemStream all = call.items(0); const Item* item = all.next();) {
    Item value =
        item->is_node() || item->type == ItemType::untyped ? Item::of_number(number_of(*item)) : *item;
    const auto standing = try_order(value, best ? *best : value);
    if (!standing)
      call.site(0).fail("FORG0006",
                        fmt::format("{} cannot be compared with {}; convert each item, as with ! number()",
                                    describe(value.type), describe(best->type)));
    const bool is_better =
        call.expr.function == Function::min ? std::is_lt(*standing) : std::is_gt(*standing);
    if (!best || is_better || std::isnan(value.number)) best = std::move(value);
  }
  return best ? ItemStream(std::move(*best)) : ItemStream();
}

double rounded(const Call& call, double number) {
  constexpr double kMostPlaces = 400;  // no double has a digit further from the point
  const double places = call.has(1) ? call.number(1) : 0;
  if (places != std::floor(places))
    call.site(1).fail("XPTY0004", "the number of places must be a whole number");
  if (!std::isfinite(number)) return number;
  Decimal decimal(number);
  decimal.round(static_cast<int>(std::clamp(places, -kMostPlaces, kMostPlaces)),
                call.expr.function == Function::round ? Decimal::Ties::upwards : Decimal::Ties::to_even);
  return decimal.to_double();
}

Item date_in(const Call& call, const Item& value) {
  std::optional<Item> date = value.is_text() ? read_date(value.text) : value;
  return date && date->is_date() ? std::move(*date) : cast(value, AtomicType::date, call.site(0));
}

double function_of_value(const Call& call, const Item& value) {
  switch (call.expr.function) {
    case Function::abs: return std::abs(number_of(value));
    case Function::ceiling: return std::ceil(number_of(value));
    case Function::floor: return std::floor(number_of(value));
    case Function::year_from_date: return year_of(date_in(call, value));
    case Function::month_from_date: return month_of(date_in(call, value));
    case Function::day_from_date: return day_of(date_in(call, value));
    default:
      assert(call.expr.function == Function::round || call.expr.function == Function::round_half_to_even);
      return rounded(call, number_of(value));
  }
}

}  // namespace

double sum_of(const Call& call) { return total_of(call).sum; }

ItemStream call_on_numbers(const Call& call) {
  switch (call.expr.function) {
    case Function::min:
    case Function::max: return extreme_of(call);
    case Function::avg: {
      const Total total = total_of(call);
      return total.items > 0 ? Item::of_number(total.sum / static_cast<double>(total.items)) : ItemStream();
    }
    case Function::sum: {
      if (const Total total = total_of(call); total.items > 0) return Item::of_number(total.sum);
      std::optional<Item> zero = call.value(1);
      return zero ? std::move(*zero) : ItemStream();
    }
    case Function::format_number:
      return Item::of_text(format_by_picture(call.number(0), call.string(1), call.site(1)));
    default: break;
  }
  const std::optional<Item> value = call.value(0);
  if (!value) return {};
  if (call.expr.function == Function::date) return to_date(*value, call.expr.target, call.site(0));
  return Item::of_number(function_of_value(call, *value));
}

}  // namespace xylem::reader::xpath
