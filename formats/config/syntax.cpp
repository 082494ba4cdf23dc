#include "formats/config/syntax.h"

#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

enum class Ending { invalid, element, attribute };

/// The paths that cut out records may have `*` for a name; those that govern words may not.
enum class Steps { names, names_or_any };

/// What a path such as `a/b` or `a/@c` leads to.
Ending ending_of(std::string_view path, Steps steps) {
  const auto is_step = [&](std::string_view step) {
    return step == "*" ? steps == Steps::names_or_any : is_xml_name(step);
  };
  for (size_t slash = path.find('/'); slash != std::string_view::npos; slash = path.find('/')) {
    if (!is_step(path.substr(0, slash))) return Ending::invalid;
    path.remove_prefix(slash + 1);
  }
  if (path.starts_with('@')) return is_xml_name(path.substr(1)) ? Ending::attribute : Ending::invalid;
  return is_step(path) ? Ending::element : Ending::invalid;
}

Ending ending_of_pattern(std::string_view pattern, Steps steps = Steps::names) {
  return ending_of(pattern.substr(pattern.starts_with('/') ? 1 : 0), steps);
}

}  // namespace

std::string check_not_empty(std::string_view value) { return value.empty() ? "is empty; leave it out" : ""; }

std::string check_element_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern) == Ending::element) return {};
  return "is not a pattern; write a name (title), the end of a path (author/name) or a path from the root "
         "(/book/title)";
}

std::string check_record_pattern(std::string_view pattern) {
  return ending_of_pattern(pattern, Steps::names_or_any) == Ending::element ? ""
                                                                            : check_element_pattern(pattern);
}

std::string check_attribute_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern) == Ending::attribute) return {};
  return "does not name an attribute; write it as element/@attribute";
}

std::string check_key_path(std::string_view path) {
  for (size_t start = 0; start <= path.size();) {
    const std::string_view alternative = path.substr(start, path.find('|', start) - start);
    if (ending_of(trim_space(alternative), Steps::names_or_any) == Ending::invalid) {
      return "is not a child path; write it from the record, as id, meta/id or @id";
    }
    start += alternative.size() + 1;
  }
  return {};
}

std::string check_deletion_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern, Steps::names_or_any) != Ending::invalid) return {};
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
