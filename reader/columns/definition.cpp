#include "reader/columns/definition.h"

#include <fmt/core.h>

#include <algorithm>

#include "indexfmt/text/markup.h"
#include "reader/api/unknown_name.h"
#include "reader/xpath/syntax/parser.h"

namespace xylem::reader {
namespace {

/// The fields of the rows that also have an index's columns. A test keeps this list complete.
constexpr std::string_view kBuiltInFields =
    " attributes bytes ccount col content content_length count doc eid end etid etid_path explanation facet "
    "kind"
    " headings label left match matches name namespace oetid parent passage path plain query rank right "
    "scount score"
    " snippet solst ssord start text truncated type value version xml ";

/// These would end the name in a list of fields, a filter or a sort key.
constexpr std::string_view kNotInNames = ",:=!<>~";

}  // namespace

indexfmt::Column make_column(std::string_view name, std::string_view type, std::string_view path) {
  const auto is_forbidden = [](unsigned char c) {
    return c < ' ' || kNotInNames.find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (name.empty() || name != indexfmt::trim_space(name) || std::ranges::any_of(name, is_forbidden)) {
    throw Error(ErrorCode::usage,
                fmt::format("'{}' cannot name a column; write a name without any of {}, as in "
                            "year:integer=.//Year",
                            name, kNotInNames));
  }
  if (indexfmt::trim_space(path).empty())
    throw Error(ErrorCode::usage, fmt::format("the column '{0}' needs an XPath, as in {0}=.//{0}", name));
  const auto* const found = std::ranges::find(indexfmt::kColumnTypeNames, type.empty() ? "text" : type);
  if (found == indexfmt::kColumnTypeNames.end())
    throw_unknown("column type", type, indexfmt::kColumnTypeNames);
  return {std::string(name), static_cast<indexfmt::ColumnType>(found - indexfmt::kColumnTypeNames.begin()),
          std::string(path)};
}

indexfmt::Column parse_column(std::string_view declaration) {
  const size_t equals = declaration.find('=');
  const std::string_view head = declaration.substr(0, equals);
  // In `item[@id=1]` the sign belongs to a path that has no name before it.
  if (equals == std::string_view::npos || head.find_first_of("[(") != std::string_view::npos) {
    throw Error(
        ErrorCode::usage,
        fmt::format("a column is NAME[:TYPE]=XPATH, as in year:integer=.//Year, not '{}'", declaration));
  }
  const size_t colon = head.find(':');
  return make_column(indexfmt::trim_space(head.substr(0, colon)),
                     colon == std::string_view::npos ? "" : indexfmt::trim_space(head.substr(colon + 1)),
                     indexfmt::trim_space(declaration.substr(equals + 1)));
}

void check_index_column(const indexfmt::Column& column) {
  if (column.name.find(' ') == std::string::npos &&
      kBuiltInFields.find(' ' + column.name + ' ') != std::string_view::npos) {
    throw Error(ErrorCode::usage,
                fmt::format("an index's column cannot be called '{0}', which is a built-in field; "
                            "choose another name, such as my_{0}",
                            column.name));
  }
  try {
    xpath::parse(column.path, {});
  } catch (const Error& error) {
    throw Error(error.code(), fmt::format("in the column '{}': {}", column.name, error.what()));
  }
}

}  // namespace xylem::reader
