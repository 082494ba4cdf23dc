#include "reader/tables/json.h"

#include <fmt/core.h>

#include <cmath>

#include "indexfmt/text/typed_value.h"
#include "indexfmt/text/utf8.h"

#include "reader/view/nodes.h"

namespace xylem::reader {
namespace {

/// Beside those that JSON forbids, the characters that could drive a terminal or end a line.
bool needs_escape(int32_t character) {
  return character < 0x20 || (character >= 0x7F && character <= 0x9F) || character == 0x2028 ||
         character == 0x2029;
}

void append_escape(std::string& out, int32_t character) {
  switch (character) {
    case '"': out += "\\\""; break;
    case '\\': out += "\\\\"; break;
    case '\n': out += "\\n"; break;
    case '\t': out += "\\t"; break;
    case '\r': out += "\\r"; break;
    default: out += fmt::format("\\u{:04x}", character);
  }
}

}  // namespace

void append_json(std::string& out, std::string_view text) {
  out += '"';
  size_t copied = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t begin = at;
    const int32_t character = indexfmt::next_character(text, at);
    if (!needs_escape(character) && character != '"' && character != '\\') continue;
    out.append(text, copied, begin - copied);
    append_escape(out, character < 0 ? 0xDC00 + static_cast<uint8_t>(text[begin]) : character);
    copied = at = character < 0 ? begin + 1 : at;
  }
  out.append(text, copied).append(1, '"');
}

void append_json(std::string& out, const Cell& cell, FieldType type) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    type == FieldType::json ? void(out += *text) : append_json(out, *text);
  } else if (const auto* integer = std::get_if<int64_t>(&cell)) {
    out += std::to_string(*integer);
  } else if (const auto* number = std::get_if<double>(&cell)) {
    const std::string digits =
        std::isfinite(*number) ? fmt::format("{}", *number) : indexfmt::format_number(*number);
    out.append(digits).append(digits.find_first_not_of("-0123456789") == std::string::npos ? ".0" : "");
  } else if (const auto* truth = std::get_if<bool>(&cell)) {
    out += *truth ? "true" : "false";
  } else if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
    out += '[';
    for (const std::string& item : *list) append_json(out.append(&item == list->data() ? "" : ","), item);
    out += ']';
  } else {
    out += "null";
  }
}

std::string attributes_as_json(DocumentView& view, TokenIndex element) {
  std::string json;
  std::string scratch;
  for_each_attribute(view, element, [&](NodeRef, std::string_view name, std::string_view value) {
    append_json(json.append(json.empty() ? "" : ","), name);
    append_json(json.append(":"), indexfmt::decode_attribute(value, scratch));
    return true;
  });
  return '{' + json + '}';
}

}  // namespace xylem::reader
