#include "reader/xpath/syntax/signatures.h"

#include <array>

namespace xylem::reader::xpath {

std::span<const Signature> signatures() {
  using enum Signature::Gives;
  static constexpr auto kSignatures = std::to_array<Signature>({
      // XPath 1.0.
      {"last", Function::last, 0, 0, Type::number},
      {"position", Function::position, 0, 0, Type::number},
      {"count", Function::count, 1, 1, Type::number},
      {"id", Function::id, 1, 2, Type::nodes},
      {"local-name", Function::local_name, 0, 1, Type::string, {}, true},
      {"namespace-uri", Function::namespace_uri, 0, 1, Type::string, {}, true},
      {"name", Function::name, 0, 1, Type::string, {}, true},
      {"string", Function::string, 0, 1, Type::string},
      {"concat", Function::concat, 2, SIZE_MAX, Type::string},
      {"starts-with", Function::starts_with, 2, 2, Type::boolean},
      {"contains", Function::contains, 2, 2, Type::boolean},
      {"substring-before", Function::substring_before, 2, 2, Type::string},
      {"substring-after", Function::substring_after, 2, 2, Type::string},
      {"substring", Function::substring, 2, 3, Type::string},
      {"string-length", Function::string_length, 0, 1, Type::number},
      {"normalize-space", Function::normalize_space, 0, 1, Type::string},
      {"translate", Function::translate, 3, 3, Type::string},
      {"boolean", Function::boolean, 1, 1, Type::boolean},
      {"not", Function::not_, 1, 1, Type::boolean},
      {"true", Function::true_, 0, 0, Type::boolean},
      {"false", Function::false_, 0, 0, Type::boolean},
      {"lang", Function::lang, 1, 2, Type::boolean},
      {"number", Function::number, 0, 1, Type::number},
      {"sum", Function::sum, 1, 2, Type::number},
      {"floor", Function::floor, 1, 1, Type::number},
      {"ceiling", Function::ceiling, 1, 1, Type::number},
      {"round", Function::round, 1, 2, Type::number},
      // Sequences.
      {"exists", Function::exists, 1, 1, Type::boolean},
      {"empty", Function::empty, 1, 1, Type::boolean},
      {"distinct-values", Function::distinct_values, 1, 1, Type::strings, its_values},
      {"data", Function::data, 0, 1, Type::items, its_values},
      {"head", Function::head, 1, 1, Type::items, its_items},
      {"tail", Function::tail, 1, 1, Type::items, its_items},
      {"reverse", Function::reverse, 1, 1, Type::items, its_items},
      {"subsequence", Function::subsequence, 2, 3, Type::items, its_items},
      {"index-of", Function::index_of, 2, 2, Type::items},
      {"insert-before", Function::insert_before, 3, 3, Type::items, its_items},
      {"remove", Function::remove, 2, 2, Type::items, its_items},
      {"sort", Function::sort, 1, 1, Type::items, its_items},
      {"deep-equal", Function::deep_equal, 2, 2, Type::boolean},
      {"zero-or-one", Function::zero_or_one, 1, 1, Type::items, its_items},
      {"one-or-more", Function::one_or_more, 1, 1, Type::items, its_items},
      {"exactly-one", Function::exactly_one, 1, 1, Type::items, its_items},
      // Strings.
      {"matches", Function::matches, 2, 3, Type::boolean},
      {"replace", Function::replace, 3, 4, Type::string},
      {"tokenize", Function::tokenize, 1, 3, Type::items, strings},
      {"ends-with", Function::ends_with, 2, 2, Type::boolean},
      {"lower-case", Function::lower_case, 1, 1, Type::string},
      {"upper-case", Function::upper_case, 1, 1, Type::string},
      {"string-join", Function::string_join, 1, 2, Type::string},
      {"compare", Function::compare, 2, 2, Type::items},
      {"contains-token", Function::contains_token, 2, 2, Type::boolean},
      {"string-to-codepoints", Function::string_to_codepoints, 1, 1, Type::items},
      {"codepoints-to-string", Function::codepoints_to_string, 1, 1, Type::string},
      {"normalize-unicode", Function::normalize_unicode, 1, 2, Type::string},
      {"encode-for-uri", Function::encode_for_uri, 1, 1, Type::string},
      // Numbers and dates.
      {"min", Function::min, 1, 1, Type::number, its_values},
      {"max", Function::max, 1, 1, Type::number, its_values},
      {"avg", Function::avg, 1, 1, Type::number},
      {"abs", Function::abs, 1, 1, Type::items},
      {"round-half-to-even", Function::round_half_to_even, 1, 2, Type::items},
      {"format-number", Function::format_number, 2, 2, Type::string},
      {"xs:date", Function::date, 1, 1, Type::date},
      {"xs:dateTime", Function::date, 1, 1, Type::date},
      {"year-from-date", Function::year_from_date, 1, 1, Type::items},
      {"month-from-date", Function::month_from_date, 1, 1, Type::items},
      {"day-from-date", Function::day_from_date, 1, 1, Type::items},
      {"year-from-dateTime", Function::year_from_date, 1, 1, Type::items},
      {"month-from-dateTime", Function::month_from_date, 1, 1, Type::items},
      {"day-from-dateTime", Function::day_from_date, 1, 1, Type::items},
      // Nodes.
      {"root", Function::root, 0, 1, Type::items, nodes, true},
      {"has-children", Function::has_children, 0, 1, Type::boolean, {}, true},
      {"innermost", Function::innermost, 1, 1, Type::items, nodes, true},
      {"outermost", Function::outermost, 1, 1, Type::items, nodes, true},
  });
  return kSignatures;
}

}  // namespace xylem::reader::xpath
