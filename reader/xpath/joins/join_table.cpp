#include "reader/xpath/joins/join_table.h"

#include <cassert>
#include <cmath>

#include "indexfmt/text/typed_value.h"
#include "reader/xpath/evaluation/step_walker.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

const Expr& comparison_of(const Join& join, std::span<const Expr> predicates) {
  const Expr& predicate = predicates[join.predicate];
  return join.conjunct ? predicate.operands[*join.conjunct] : predicate;
}

template <class Map, class Key>
void append_rows(const Map& map, const Key& key, JoinTable::Rows& out) {
  if (const auto found = map.find(key); found != map.end())
    out.insert(out.end(), found->second.begin(), found->second.end());
}

}  // namespace

// `eq` finds the same rows as `=`, but refuses some of them.
JoinCondition::JoinCondition(const Join& join, std::span<const Expr> predicates)
    : comparison(comparison_of(join, predicates)),
      key(comparison.operands[join.key]),
      value(comparison.operands[1 - join.key]),
      settles_predicate(!join.conjunct && comparison.kind == Expr::Kind::comparison) {}

void JoinTable::add_row(ItemStream keys) {
  share_.add(row_bytes_);
  while (const Item* key = keys.next()) {
    assert(!key->is_date() && key->type != ItemType::boolean);
    const bool is_number = key->type == ItemType::number;
    if (is_number && std::isnan(key->number)) continue;
    const std::string_view text = is_number ? "" : string_of(*key, buffer_);
    Rows& rows = is_number ? by_number_[key->number] : by_text_[std::string(text)];
    share_.add(rows.empty() ? kHashEntryBytes + text.size() : 2 * sizeof(uint32_t));
    rows.push_back(rows_);
  }
  ++rows_;
}

const JoinTable::ByNumber& JoinTable::texts_as_numbers() {
  if (texts_as_numbers_) return *texts_as_numbers_;
  ByNumber& numbers = texts_as_numbers_.emplace();
  for (const auto& [text, rows] : by_text_) {
    if (const double number = parse_number(text); !std::isnan(number))
      numbers[number].insert(numbers[number].end(), rows.begin(), rows.end());
  }
  return numbers;
}

JoinTable::Rows JoinTable::find(ItemStream values) {
  Rows rows;
  const size_t tidy_at = 2 * size_t{rows_};  // the values may repeat
  while (const Item* value = values.next()) {
    if (value->type == ItemType::number) {
      append_rows(by_number_, value->number, rows);
      append_rows(texts_as_numbers(), value->number, rows);
    } else {
      const std::string text(string_of(*value, buffer_));
      append_rows(by_text_, text, rows);
      if (!by_number_.empty()) append_rows(by_number_, parse_number(text), rows);
    }
    if (rows.size() > tidy_at) normalize(rows);
  }
  normalize(rows);
  return rows;
}

}  // namespace xylem::reader::xpath
