// XML's rules for names and white space.
#pragma once

#include <string_view>

namespace xylem::formats {

/// A name without its prefix.
inline std::string_view local_part(std::string_view name) { return name.substr(name.find(':') + 1); }

/// The prefix of a name, or nothing.
inline std::string_view prefix_part(std::string_view name) {
  const size_t colon = name.find(':');
  return name.substr(0, colon == std::string_view::npos ? 0 : colon);
}

/// Whether Expat would take this as the name of an element or attribute.
bool is_xml_name(std::string_view name);

/// `text` without XML's white space at either end.
std::string_view trim_space(std::string_view text);

}  // namespace xylem::formats
