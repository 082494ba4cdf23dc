// The names and types of the functions.
#pragma once

#include <span>
#include <string_view>

#include "reader/xpath/syntax/item_types.h"

namespace xylem::reader::xpath {

enum class Function : uint8_t {
  // The Evaluator has these, unless a call's type is Type::items.
  avg,
  boolean,
  ceiling,
  concat,
  contains,
  count,
  date,
  distinct_values,
  empty,
  ends_with,
  exists,
  false_,
  floor,
  id,
  lang,
  last,
  local_name,
  lower_case,
  matches,
  max,
  min,
  name,
  namespace_uri,
  normalize_space,
  not_,
  number,
  position,
  round,
  starts_with,
  string,
  string_join,
  string_length,
  substring,
  substring_after,
  substring_before,
  sum,
  translate,
  true_,
  upper_case,

  // These are always evaluated on items: functions of numbers and dates,
  abs,
  day_from_date,
  format_number,
  month_from_date,
  round_half_to_even,
  year_from_date,
  // of text,
  codepoints_to_string,
  compare,
  contains_token,
  encode_for_uri,
  normalize_unicode,
  replace,
  string_to_codepoints,
  tokenize,
  // of nodes,
  deep_equal,
  has_children,
  innermost,
  outermost,
  root,
  // and of sequences.
  data,
  exactly_one,
  head,
  index_of,
  insert_before,
  one_or_more,
  remove,
  reverse,
  sort,
  subsequence,
  tail,
  zero_or_one,
};

constexpr bool takes_items(Function function) { return function >= Function::abs; }

struct Signature {
  /// What the items of a result of Type::items are.
  enum class Gives : uint8_t { numbers, strings, nodes, its_items, its_values };

  std::string_view name;
  Function function;
  size_t least_arguments;
  size_t most_arguments;
  Type result;
  Gives gives = Gives::numbers;
  bool takes_nodes = false;  ///< as its first argument

  bool defaults_to_context() const { return least_arguments == 0 && most_arguments == 1; }
};

std::span<const Signature> signatures();

}  // namespace xylem::reader::xpath
