#include "indexfmt/text/markup.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace xylem::indexfmt {
namespace {

constexpr std::string_view kCdataStart = "<![CDATA[";
constexpr std::string_view kCdataEnd = "]]>";
constexpr size_t kNone = std::string_view::npos;

bool holds(std::string_view text, char c) { return text.find(c) != kNone; }

/// The length of the line end at the start of `text`, which begins with a carriage return.
size_t line_end_size(std::string_view text) { return text.starts_with("\r\n") ? 2 : 1; }

void append_with_line_ends(std::string_view text, std::string& out) {
  for (size_t at = text.find('\r'); at != kNone; at = text.find('\r')) {
    out.append(text.substr(0, at)).push_back('\n');
    text.remove_prefix(at + line_end_size(text.substr(at)));
  }
  out.append(text);
}

std::string_view with_line_ends(std::string_view text, std::string& scratch) {
  if (!holds(text, '\r')) return text;
  scratch.clear();
  append_with_line_ends(text, scratch);
  return scratch;
}

/// Resolves the reference at the start of `text` and returns its length.
size_t append_reference(std::string_view text, std::string& out) {
  const size_t end = std::min(text.find(';'), text.size());
  const std::string_view name = text.substr(1, end - 1);
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x");
    uint32_t code_point = 0;
    std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code_point, hex ? 16 : 10);
    append_utf8(code_point, out);
  } else {
    out.push_back(name == "lt"     ? '<'
                  : name == "gt"   ? '>'
                  : name == "amp"  ? '&'
                  : name == "quot" ? '"'
                                   : '\'');
  }
  return std::min(end + 1, text.size());
}

size_t append_cdata(std::string_view text, std::string& out) {
  const size_t begin = std::min(kCdataStart.size(), text.size());
  const size_t end = std::min(text.find(kCdataEnd, begin), text.size());
  append_with_line_ends(text.substr(begin, end - begin), out);
  return std::min(end + kCdataEnd.size(), text.size());
}

template <class Predicate>
size_t length_until(std::string_view text, Predicate stops) {
  return static_cast<size_t>(std::find_if(text.begin(), text.end(), stops) - text.begin());
}

std::string_view between(std::string_view text, size_t head, size_t tail) {
  return text.size() < head + tail ? std::string_view() : text.substr(head, text.size() - head - tail);
}

}  // namespace

std::string_view trim_space(std::string_view text) {
  while (!text.empty() && is_xml_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_xml_space(text.back())) text.remove_suffix(1);
  return text;
}

void append_utf8(char32_t code_point, std::string& out) {
  const int continuations = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  constexpr char32_t kLead[] = {0x00, 0xC0, 0xE0, 0xF0};
  out.push_back(static_cast<char>(kLead[continuations] | code_point >> (6 * continuations)));
  for (int i = continuations - 1; i >= 0; --i) {
    out.push_back(static_cast<char>(0x80 | (code_point >> (6 * i) & 0x3F)));
  }
}

std::string_view decode_text(std::string_view markup, std::string& scratch) {
  if (!holds(markup, '&') && !holds(markup, '<')) return with_line_ends(markup, scratch);
  scratch.clear();
  while (!markup.empty()) {
    const size_t plain = length_until(markup, [](char c) { return c == '&' || c == '<'; });
    append_with_line_ends(markup.substr(0, plain), scratch);
    markup.remove_prefix(plain);
    if (markup.empty()) break;
    markup.remove_prefix(markup[0] == '&' ? append_reference(markup, scratch)
                                          : append_cdata(markup, scratch));
  }
  return scratch;
}

std::string_view decode_attribute(std::string_view raw, std::string& scratch) {
  const auto special = [](char c) { return c == '&' || static_cast<unsigned char>(c) < ' '; };
  if (length_until(raw, special) == raw.size()) return raw;
  scratch.clear();
  while (!raw.empty()) {
    const size_t plain = length_until(raw, special);
    scratch.append(raw.substr(0, plain));
    raw.remove_prefix(plain);
    if (raw.empty()) break;
    if (raw[0] == '&') {
      raw.remove_prefix(append_reference(raw, scratch));
    } else {
      scratch.push_back(' ');
      raw.remove_prefix(line_end_size(raw));
    }
  }
  return scratch;
}

std::string_view decode_comment(std::string_view markup, std::string& scratch) {
  return with_line_ends(between(markup, 4, 3), scratch);
}

std::string_view decode_instruction(std::string_view markup, std::string& scratch) {
  std::string_view data = between(markup, 2 + markup_name(markup).size(), 2);
  data.remove_prefix(length_until(data, [](char c) { return !is_xml_space(c); }));
  return with_line_ends(data, scratch);
}

std::string_view markup_name(std::string_view markup) {
  markup = between(markup, markup.size() > 1 && markup[1] == '?' ? 2 : 1, 0);
  return markup.substr(
      0, length_until(markup, [](char c) { return is_xml_space(c) || c == '>' || c == '/' || c == '?'; }));
}

void append_escaped_text(std::string_view text, std::string& out) {
  for (const char c : text) {
    switch (c) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '>': out += "&gt;"; break;
      case '\r': out += "&#13;"; break;
      default: out += c;
    }
  }
}

void append_escaped_attribute(std::string_view value, std::string& out, char quote) {
  for (const char c : value) {
    switch (c) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '\t': out += "&#9;"; break;
      case '\n': out += "&#10;"; break;
      case '\r': out += "&#13;"; break;
      default:
        if (c != quote) {
          out += c;
        } else {
          out += quote == '"' ? "&quot;" : "&apos;";
        }
    }
  }
}

std::string_view prefix_of(std::string_view name) {
  const size_t colon = name.find(':');
  return colon == kNone ? std::string_view() : name.substr(0, colon);
}

std::string_view local_part_of(std::string_view name) {
  const size_t prefix = prefix_of(name).size();
  return prefix == 0 ? name : name.substr(prefix + 1);
}

AttributeScanner::AttributeScanner(std::string_view start_tag)
    : rest_(between(start_tag, 1 + markup_name(start_tag).size(), 1)) {}

bool AttributeScanner::next() {
  const size_t equals = length_until(rest_, [](char c) { return c == '='; });
  if (equals == rest_.size()) return false;
  name_ = trim_space(rest_.substr(0, equals));
  rest_.remove_prefix(equals + 1);
  rest_.remove_prefix(length_until(rest_, [](char c) { return !is_xml_space(c); }));
  const size_t close = rest_.empty() ? kNone : rest_.find(rest_[0], 1);
  if (close == kNone) return false;
  raw_value_ = rest_.substr(1, close - 1);
  rest_.remove_prefix(close + 1);
  return true;
}

}  // namespace xylem::indexfmt
