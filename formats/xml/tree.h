// The elements and attributes of a small XML file, such as a catalog or a schema. Text is left out.
#pragma once

#include <list>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "formats/error.h"
#include "formats/xml/names.h"

namespace xylem::formats {

struct XmlElement {
  /// Trees are no deeper than this, so it is safe to walk them by recursion.
  static constexpr size_t kMaxDepth = 256;

  std::string name;  ///< local
  std::string uri;
  uint64_t line = 0;
  std::map<std::string, std::string, std::less<>> attributes;  ///< by name as written
  const XmlElement* parent = nullptr;
  std::list<XmlElement> children;

  /// The value without the white space around it.
  std::optional<std::string_view> attribute(std::string_view attribute_name) const;

  /// The namespace that a prefix has here. The empty prefix always has one, which may be empty.
  std::optional<std::string_view> namespace_of(std::string_view prefix) const;
};

/// A list that holds the root alone, so that no element ever moves. `text` is UTF-8. Throws InputError.
std::list<XmlElement> parse_tree(std::string_view text, const std::string& file_name);

}  // namespace xylem::formats
