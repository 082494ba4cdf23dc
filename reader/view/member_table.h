// The attributes and namespaces of one element, by number and by name. A NodeRef knows a member only by its
// number, and scanning the tag for each of thousands would take quadratic time.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "reader/view/document_view.h"

namespace xylem::reader {

struct MemberTable {
  /// A name, and a value as it is written.
  using RawAttribute = std::pair<std::string_view, std::string_view>;

  /// The view keeps the last that was made.
  static MemberTable& of(DocumentView& view, TokenIndex element);

  TokenIndex element;
  std::string tag;
  std::vector<RawAttribute> attributes;                               ///< without the namespace declarations
  std::unordered_map<std::string_view, std::string_view> raw_values;  ///< with them
  std::optional<std::vector<std::pair<std::string, std::string>>> namespaces;
};

}  // namespace xylem::reader
