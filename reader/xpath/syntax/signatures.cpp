#include "reader/xpath/syntax/signatures.h"

#include <array>

namespace xylem::reader::xpath {

std::span<const Signature> signatures() {
  using enum Signature::Takes;
  static constexpr auto kSignatures = std::to_array<Signature>({
      {"last", Function::last, Type::number, 0, 0},
      {"position", Function::position, Type::number, 0, 0},
      {"count", Function::count, Type::number, 1, 1, sequence},
      {"id", Function::id, Type::nodes, 1, 1},
      {"local-name", Function::local_name, Type::string, 0, 1, nodes},
      {"namespace-uri", Function::namespace_uri, Type::string, 0, 1, nodes},
      {"name", Function::name, Type::string, 0, 1, nodes},
      {"string", Function::string, Type::string, 0, 1},
      {"concat", Function::concat, Type::string, 2, SIZE_MAX},
      {"starts-with", Function::starts_with, Type::boolean, 2, 2},
      {"contains", Function::contains, Type::boolean, 2, 2},
      {"substring-before", Function::substring_before, Type::string, 2, 2},
      {"substring-after", Function::substring_after, Type::string, 2, 2},
      {"substring", Function::substring, Type::string, 2, 3},
      {"string-length", Function::string_length, Type::number, 0, 1},
      {"normalize-space", Function::normalize_space, Type::string, 0, 1},
      {"translate", Function::translate, Type::string, 3, 3},
      {"boolean", Function::boolean, Type::boolean, 1, 1},
      {"not", Function::not_, Type::boolean, 1, 1},
      {"true", Function::true_, Type::boolean, 0, 0},
      {"false", Function::false_, Type::boolean, 0, 0},
      {"lang", Function::lang, Type::boolean, 1, 1},
      {"number", Function::number, Type::number, 0, 1},
      {"sum", Function::sum, Type::number, 1, 1, sequence},
      {"floor", Function::floor, Type::number, 1, 1},
      {"ceiling", Function::ceiling, Type::number, 1, 1},
      {"round", Function::round, Type::number, 1, 1},
      // From later versions.
      {"matches", Function::matches, Type::boolean, 2, 3},
      {"ends-with", Function::ends_with, Type::boolean, 2, 2},
      {"lower-case", Function::lower_case, Type::string, 1, 1},
      {"upper-case", Function::upper_case, Type::string, 1, 1},
      {"string-join", Function::string_join, Type::string, 1, 2},
      {"distinct-values", Function::distinct_values, Type::strings, 1, 1},
      {"exists", Function::exists, Type::boolean, 1, 1, sequence},
      {"empty", Function::empty, Type::boolean, 1, 1, sequence},
      {"min", Function::min, Type::number, 1, 1, sequence},
      {"max", Function::max, Type::number, 1, 1, sequence},
      {"avg", Function::avg, Type::number, 1, 1, sequence},
      {"xs:date", Function::date, Type::date, 1, 1},
      {"xs:dateTime", Function::date, Type::date, 1, 1},
  });
  return kSignatures;
}

}  // namespace xylem::reader::xpath
