// The answers of XPath expressions in a form that tests can compare.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/typed_value.h"
#include "xylem/index.h"

namespace xylem::test {

using Answer = std::vector<std::string>;

/// A node's path, or a value as XPath's string() gives it.
inline Answer answer(const Snapshot& snapshot, std::string_view xpath, const QueryOptions& options = {}) {
  Answer rows;
  for (const Item& item : snapshot.query(xpath, options)) {
    if (const auto* node = std::get_if<Node>(&item)) rows.push_back(node->path());
    if (const auto* text = std::get_if<std::string>(&item)) rows.push_back(*text);
    if (const auto* number = std::get_if<double>(&item)) rows.push_back(indexfmt::format_number(*number));
    if (const auto* truth = std::get_if<bool>(&item)) rows.emplace_back(*truth ? "true" : "false");
  }
  return rows;
}

/// The same on one line.
inline std::string joined_answer(const Snapshot& snapshot, std::string_view xpath,
                                 const QueryOptions& options = {}) {
  std::string line;
  for (const std::string& row : answer(snapshot, xpath, options)) line += (line.empty() ? "" : " ") + row;
  return line;
}

}  // namespace xylem::test
