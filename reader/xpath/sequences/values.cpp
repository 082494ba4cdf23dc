#include "reader/xpath/sequences/values.h"

#include <fmt/core.h>

#include <cassert>
#include <cmath>

#include "indexfmt/text/markup.h"
#include "indexfmt/text/typed_value.h"
#include "reader/xpath/functions/strings.h"
#include "reader/xpath/sequences/dates.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

std::string_view name_of(AtomicType type) {
  switch (type) {
    case AtomicType::boolean: return "xs:boolean";
    case AtomicType::integer: return "xs:integer";
    case AtomicType::decimal: return "xs:decimal";
    case AtomicType::double_: return "xs:double";
    case AtomicType::date: return "xs:date";
    default: return "xs:dateTime";
  }
}

std::optional<double> number_spelled(std::string_view text, AtomicType target) {
  if (target == AtomicType::double_) {
    if (text == "NaN") return NAN;
    if (text == "INF" || text == "+INF" || text == "-INF") return text[0] == '-' ? -HUGE_VAL : HUGE_VAL;
  } else if (text.find_first_of(target == AtomicType::integer ? ".eE" : "eE") != std::string_view::npos) {
    return std::nullopt;
  }
  const double number = parse_number(text);
  return std::isnan(number) ? std::nullopt : std::optional(number);
}

std::optional<Item> cast_to_number(const Item& value, AtomicType target) {
  const std::optional<double> number =
      value.is_text() ? number_spelled(trim_space(value.text), target) : value.number;
  if (!number || value.is_date()) return std::nullopt;
  if (target == AtomicType::double_) return Item::of_number(*number);
  if (!std::isfinite(*number)) return std::nullopt;
  // Adding zero drops the sign of a negative zero, which only doubles have.
  return Item::of_number((target == AtomicType::integer ? std::trunc(*number) : *number) + 0.0);
}

std::optional<Item> cast_to_boolean(const Item& value) {
  if (value.is_date()) return std::nullopt;
  if (!value.is_text()) return Item::of_boolean(std::abs(value.number) > 0);
  const std::string_view text = trim_space(value.text);
  if (text == "true" || text == "1") return Item::of_boolean(true);
  return text == "false" || text == "0" ? std::optional(Item::of_boolean(false)) : std::nullopt;
}

[[noreturn]] void refuse_cast(const Item& value, AtomicType target, Site site) {
  constexpr size_t kShownCharacters = 40;
  std::string buffer;
  const std::string_view text = string_of(value, buffer);
  const std::string_view shown = text.substr(0, character_offset(text, kShownCharacters));
  const bool is_out_of_range = value.type == ItemType::number && item_type_of(target) == ItemType::number;
  site.fail(value.is_text() ? "FORG0001" : (is_out_of_range ? "FOCA0002" : "XPTY0004"),
            fmt::format("'{}{}' cannot be cast to {}; test it first with 'castable as'", shown,
                        shown.size() < text.size() ? "..." : "", name_of(target)));
}

}  // namespace

std::optional<Item> try_cast(const Item& value, AtomicType target) {
  assert(!value.is_node());
  const ItemType type = item_type_of(target);
  switch (type) {
    case ItemType::boolean: return cast_to_boolean(value);
    case ItemType::number: return cast_to_number(value, target);
    case ItemType::date:
    case ItemType::date_time: {
      const std::optional<Item> date = value.is_text() ? read_date(value.text) : value;
      if (!date || !date->is_date() || (value.is_text() && date->type != type)) return std::nullopt;
      return convert_date(*date, type);
    }
    default: break;
  }
  if (value.type == ItemType::number && std::isinf(value.number))
    return Item::of_text(value.number < 0 ? "-INF" : "INF", type);
  std::string buffer;
  return Item::of_text(std::string(string_of(value, buffer)), type);
}

Item cast(const Item& value, AtomicType target, Site site) {
  std::optional<Item> result = try_cast(value, target);
  if (!result) refuse_cast(value, target, site);
  return std::move(*result);
}

Item to_date(const Item& value, AtomicType target, Site site) {
  const std::optional<Item> date = value.is_text() ? read_date(value.text) : std::nullopt;
  return cast(date ? *date : value, target, site);
}

std::optional<std::partial_ordering> try_order(const Item& left, const Item& right) {
  assert(!left.is_node() && !right.is_node());
  if (left.is_text() && right.is_text()) return left.text <=> right.text;
  if (left.type == right.type || (left.is_date() && right.is_date())) return left.number <=> right.number;
  return std::nullopt;
}

std::partial_ordering order(const Item& left, const Item& right, Site site) {
  if (const std::optional<std::partial_ordering> known = try_order(left, right)) return *known;
  site.fail("XPTY0004",
            fmt::format("{} cannot be compared with {}; convert one, as with number() or string()",
                        describe(left.type), describe(right.type)));
}

bool is_same_value(const Item& left, const Item& right) {
  const std::optional<std::partial_ordering> known = try_order(left, right);
  return known && (std::is_eq(*known) || (std::isnan(left.number) && std::isnan(right.number)));
}

}  // namespace xylem::reader::xpath
