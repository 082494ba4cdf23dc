// Reads values out of stored markup. The input is UTF-8 that was well-formed when it was indexed and refers
// to no entity but the five predefined ones. On anything else these functions return nonsense, but stay
// inside their input.
#pragma once

#include <string>
#include <string_view>

namespace xylem::indexfmt {

constexpr bool is_xml_space(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }

std::string_view trim_space(std::string_view text);

void append_utf8(char32_t code_point, std::string& out);

/// Character data with references, CDATA sections and line ends resolved. The result is `markup` itself
/// where there is nothing to resolve, and otherwise lies in `scratch`.
std::string_view decode_text(std::string_view markup, std::string& scratch);

/// The same for what stands between an attribute's quotes, where white space becomes blanks.
std::string_view decode_attribute(std::string_view raw, std::string& scratch);

/// The content of `<!--content-->`.
std::string_view decode_comment(std::string_view markup, std::string& scratch);

/// The data of `<?target data?>`.
std::string_view decode_instruction(std::string_view markup, std::string& scratch);

/// The name in a start tag, or the target of a processing instruction.
std::string_view markup_name(std::string_view markup);

constexpr bool is_empty_tag(std::string_view start_tag) { return start_tag.ends_with("/>"); }

/// Appends `text` as character data that decodes to `text` again.
void append_escaped_text(std::string_view text, std::string& out);

/// Appends `value` as it may stand between quotes of the given kind.
void append_escaped_attribute(std::string_view value, std::string& out, char quote = '"');

std::string_view prefix_of(std::string_view name);
std::string_view local_part_of(std::string_view name);

constexpr bool is_namespace_declaration(std::string_view name) {
  return name.starts_with("xmlns") && (name.size() == 5 || name[5] == ':');
}

/// Walks the attributes of a start tag in source order, namespace declarations included.
class AttributeScanner {
 public:
  explicit AttributeScanner(std::string_view start_tag);

  bool next();

  /// Both are slices of the tag.
  std::string_view name() const { return name_; }
  std::string_view raw_value() const { return raw_value_; }

 private:
  std::string_view rest_;
  std::string_view name_;
  std::string_view raw_value_;
};

}  // namespace xylem::indexfmt
