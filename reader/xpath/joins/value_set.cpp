#include "reader/xpath/joins/value_set.h"

#include <cassert>

#include "indexfmt/text/typed_value.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

void ValueSet::Points::add(double point) {
  has_nan_ |= std::isnan(point);
  if (std::isnan(first_)) first_ = point;
  if (std::islessgreater(point, first_)) others_.insert(point);
  least_ = std::fmin(least_, point);
  most_ = std::fmax(most_, point);
}

bool ValueSet::Points::has_partner(double value, Operator op) const {
  switch (op) {
    case Operator::equal: return value == first_ || (!others_.empty() && others_.contains(value));
    case Operator::not_equal: return !empty() && (has_nan_ || value != least_ || value != most_);
    case Operator::less:
    case Operator::less_equal: return compare(value, op, most_);
    default: return compare(value, op, least_);
  }
}

void ValueSet::add_text(std::string_view text) {
  assert(!texts_as_numbers_ && !texts_as_dates_);
  if (!first_text_) first_text_ = text;
  if (text != *first_text_ && other_texts_.emplace(text).second) share_.add(kHashEntryBytes + text.size());
}

void ValueSet::add(const Item& item) {
  if (item.is_node() || item.is_text()) return add_text(string_of(item, key_));
  share_.add(kHashEntryBytes);
  if (item.type == ItemType::number) return numbers_.add(item.number);
  if (item.type == ItemType::boolean) return booleans_.add(item.number);
  if (!std::isnan(item.number)) dates_.add(item.number);
}

const ValueSet::Points& ValueSet::texts_as_numbers() {
  if (texts_as_numbers_) return *texts_as_numbers_;
  Points& points = *(texts_as_numbers_ = Points{});
  if (first_text_) points.add(parse_number(*first_text_));
  for (const std::string& text : other_texts_) points.add(parse_number(text));
  return points;
}

/// What is no date is neither equal nor unequal to one, and so is left out.
const ValueSet::Points& ValueSet::texts_as_dates() {
  if (texts_as_dates_) return *texts_as_dates_;
  Points& points = *(texts_as_dates_ = Points{});
  const auto add = [&](const std::string& text) {
    if (const std::optional<double> instant = parse_date(text)) points.add(*instant);
  };
  if (first_text_) add(*first_text_);
  for (const std::string& text : other_texts_) add(text);
  return points;
}

bool ValueSet::has_equal_text(std::string_view text, Operator op) {
  if (!first_text_) return false;
  if (op == Operator::not_equal) return text != *first_text_ || !other_texts_.empty();
  return text == *first_text_ || (!other_texts_.empty() && other_texts_.contains(key_ = text));
}

bool ValueSet::has_partner(std::string_view value, Operator op) {
  if (!dates_.empty()) {
    const std::optional<double> instant = parse_date(value);
    if (instant && dates_.has_partner(*instant, op)) return true;
  }
  if (!is_equality(op)) {
    const double number = parse_number(value);
    return texts_as_numbers().has_partner(number, op) || numbers_.has_partner(number, op) ||
           booleans_.has_partner(number, op);
  }
  if (has_equal_text(value, op) || (!numbers_.empty() && numbers_.has_partner(parse_number(value), op)))
    return true;
  return !booleans_.empty() && booleans_.has_partner(value == "true" ? 1 : (value == "false" ? 0 : NAN), op);
}

bool ValueSet::has_partner(const Item& value, Operator op) {
  std::string buffer;
  if (value.is_node() || value.is_text()) return has_partner(string_of(value, buffer), op);
  const double point = value.number;
  if (value.is_date())
    return !std::isnan(point) && (dates_.has_partner(point, op) || texts_as_dates().has_partner(point, op));
  if (numbers_.has_partner(point, op) || booleans_.has_partner(point, op)) return true;
  if (value.type == ItemType::boolean && is_equality(op)) return has_equal_text(string_of(value, buffer), op);
  return texts_as_numbers().has_partner(point, op);
}

}  // namespace xylem::reader::xpath
