// Changes to the text of a start tag that leave the rest of it as it was written.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace xylem::pipeline {

/// Keeps the attribute's place and quotes if the tag has it, and else adds it last.
std::string with_attribute(std::string_view tag, std::string_view name, std::string_view value);

/// Nothing if the attribute is not written in the tag.
std::optional<std::string> without_attribute(std::string_view tag, std::string_view name);
std::optional<std::string> with_attribute_renamed(std::string_view tag, std::string_view name,
                                                  std::string_view new_name);

/// The attribute that declares a prefix, or the default namespace for an empty one.
inline std::string declaration_of(const std::string& prefix) {
  return prefix.empty() ? "xmlns" : "xmlns:" + prefix;
}

/// For a start tag or an end tag.
std::string with_name(std::string_view tag, std::string_view name);

}  // namespace xylem::pipeline
