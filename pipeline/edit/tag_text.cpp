#include "pipeline/edit/tag_text.h"

#include "indexfmt/text/markup.h"

namespace xylem::pipeline {
namespace {

using namespace indexfmt;

/// Offsets in the tag.
struct Written {
  size_t name;
  size_t value;
  size_t closing_quote;
};

std::optional<Written> find_attribute(std::string_view tag, std::string_view name) {
  for (AttributeScanner scanner(tag); scanner.next();) {
    if (scanner.name() != name) continue;
    const auto value = static_cast<size_t>(scanner.raw_value().data() - tag.data());
    return Written{static_cast<size_t>(scanner.name().data() - tag.data()), value,
                   value + scanner.raw_value().size()};
  }
  return std::nullopt;
}

size_t before_space(std::string_view tag, size_t at) {
  while (is_xml_space(tag[at - 1])) --at;
  return at;
}

}  // namespace

std::string with_attribute(std::string_view tag, std::string_view name, std::string_view value) {
  std::string text;
  if (const std::optional<Written> old = find_attribute(tag, name)) {
    append_escaped_attribute(value, text, tag[old->closing_quote]);
    return std::string(tag).replace(old->value, old->closing_quote - old->value, text);
  }
  append_escaped_attribute(value, text.append(1, ' ').append(name).append("=\""));
  return std::string(tag).insert(before_space(tag, tag.size() - (is_empty_tag(tag) ? 2 : 1)), text + '"');
}

std::optional<std::string> without_attribute(std::string_view tag, std::string_view name) {
  const std::optional<Written> old = find_attribute(tag, name);
  if (!old) return std::nullopt;
  const size_t begin = before_space(tag, old->name);
  return std::string(tag).erase(begin, old->closing_quote + 1 - begin);
}

std::optional<std::string> with_attribute_renamed(std::string_view tag, std::string_view name,
                                                  std::string_view new_name) {
  const std::optional<Written> old = find_attribute(tag, name);
  if (!old) return std::nullopt;
  return std::string(tag).replace(old->name, name.size(), new_name);
}

std::string with_name(std::string_view tag, std::string_view name) {
  const size_t slash = tag.starts_with("</") ? 1 : 0;
  return std::string(tag).replace(1 + slash, markup_name(tag.substr(slash)).size(), name);
}

}  // namespace xylem::pipeline
