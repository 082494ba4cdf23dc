#include "formats/config/syntax.h"

#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

enum class Ending { invalid, element, attribute };

/// What a path of names, such as `a/b` or `a/@c`, leads to.
Ending ending_of(std::string_view path) {
  for (size_t slash = path.find('/'); slash != std::string_view::npos; slash = path.find('/')) {
    if (!is_xml_name(path.substr(0, slash))) return Ending::invalid;
    path.remove_prefix(slash + 1);
  }
  if (path.starts_with('@')) return is_xml_name(path.substr(1)) ? Ending::attribute : Ending::invalid;
  return is_xml_name(path) ? Ending::element : Ending::invalid;
}

Ending ending_of_pattern(std::string_view pattern) {
  return ending_of(pattern.substr(pattern.starts_with('/') ? 1 : 0));
}

}  // namespace

std::string check_not_empty(std::string_view value) { return value.empty() ? "is empty; leave it out" : ""; }

std::string check_element_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern) == Ending::element) return {};
  return "is not a pattern; write a name (title), the end of a path (author/name) or a path from the root "
         "(/book/title)";
}

std::string check_record_pattern(std::string_view pattern) {
  return pattern == "*" ? "" : check_element_pattern(pattern);
}

std::string check_attribute_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern) == Ending::attribute) return {};
  return "does not name an attribute; write it as element/@attribute";
}

std::string check_key_path(std::string_view path) {
  if (ending_of(path) != Ending::invalid) return {};
  return "is not a child path; write it from the record, as id, meta/id or @id";
}

std::string check_deletion_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern) != Ending::invalid) return {};
  return "is not a pattern; write the path of a key to remove, as gone/id or gone/@id";
}

std::string check_name_template(std::string_view name) {
  if (name.find("{key}") == std::string_view::npos)
    return "would give many records one name; put {key} in it";
  for (size_t at = name.find_first_of("{}"); at != std::string_view::npos;
       at = name.find_first_of("{}", at)) {
    const size_t close = name.find('}', at);
    const std::string_view field = close == std::string_view::npos ? "" : name.substr(at, close + 1 - at);
    if (field != "{key}" && field != "{element}" && field != "{file}") {
      return "has an unknown field; the valid ones are {key}, {element} and {file}";
    }
    at += field.size();
  }
  return {};
}

}  // namespace xylem::formats
