#include "formats/output/escape.h"

#include <charconv>
#include <optional>

#include "formats/output/find_byte.h"
#include "formats/text/encoding.h"

namespace xylem::formats {
namespace {

/// A character, or a single byte that belongs to none.
struct Unit {
  static constexpr char32_t kStray = 0xFFFFFFFF;
  std::string_view bytes;
  char32_t code = kStray;

  bool stray() const { return code == kStray; }
  bool printable() const {
    return code >= 0x20 && (code < 0x7F || code > 0x9F) && code != 0x2028 && code != 0x2029 && !stray();
  }
};

Unit first_unit(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {text.substr(0, 1), lead};
  const Utf8Character character = first_utf8_character(text);
  return character.size == 0 ? Unit{text.substr(0, 1)} : Unit{text.substr(0, character.size), character.code};
}

size_t end_of_plain_bytes(std::string_view text, size_t from) {
  return find_byte(text, from, [](auto c) { return c < 0x20 || c == 0x7F || c == '"' || c == '\\'; });
}

/// Copies `text` in runs, and leaves to `replace` the quotes, backslashes and units that are not printable.
template <class Replace>
void append_replacing(std::string& out, std::string_view text, Replace replace) {
  size_t copied = 0;
  for (size_t at = 0; at < text.size();) {
    at = end_of_plain_bytes(text, at);
    if (at == text.size()) break;
    const Unit unit = first_unit(text.substr(at));
    if (unit.code < 0x80 || !unit.printable()) {
      out.append(text, copied, at - copied);
      replace(unit);
      copied = at + unit.bytes.size();
    }
    at += unit.bytes.size();
  }
  out.append(text, copied);
}

void append_hex(std::string& out, char32_t value, int digits) {
  while (digits-- > 0) out += "0123456789abcdef"[value >> (4 * digits) & 15];
}

void append_byte_escapes(std::string& out, std::string_view bytes) {
  for (const char byte : bytes) append_hex(out += "\\x", static_cast<unsigned char>(byte), 2);
}

/// The byte that a `\xNN` at the start of `text` stands for.
std::optional<char> leading_escape(std::string_view text) {
  unsigned char byte = 0;
  if (text.size() < 4 || !text.starts_with("\\x")) return std::nullopt;
  if (std::from_chars(text.data() + 2, text.data() + 4, byte, 16).ptr != text.data() + 4) return std::nullopt;
  return static_cast<char>(byte);
}

std::string_view short_escape(char32_t code) {
  return code == '\n' ? "\\n" : code == '\t' ? "\\t" : code == '\r' ? "\\r" : "";
}

}  // namespace

std::string escape_name(std::string_view name) {
  std::string out;
  append_replacing(out, name, [&](const Unit& unit) {
    if (unit.printable() && !leading_escape({unit.bytes.data(), name.data() + name.size()})) {
      out += unit.bytes;
    } else {
      append_byte_escapes(out, unit.bytes);
    }
  });
  return out;
}

std::string unescape_name(std::string_view escaped) {
  std::string name;
  while (!escaped.empty()) {
    const auto byte = leading_escape(escaped);
    name += byte.value_or(escaped[0]);
    escaped.remove_prefix(byte ? 4 : 1);
  }
  return name;
}

void append_terminal_safe(std::string& out, std::string_view text, bool keep_newlines) {
  append_replacing(out, text, [&](const Unit& unit) {
    if (unit.printable() || (keep_newlines && (unit.code == '\n' || unit.code == '\t'))) {
      out += unit.bytes;
    } else if (const std::string_view escape = short_escape(unit.code); !escape.empty()) {
      out += escape;
    } else {
      append_byte_escapes(out, unit.bytes);
    }
  });
}

std::string terminal_safe(std::string_view text, bool keep_newlines) {
  std::string out;
  append_terminal_safe(out, text, keep_newlines);
  return out;
}

std::string escape_xml(std::string_view text, bool in_attribute) {
  std::string out;
  for (const char c : text) {
    const std::string_view reference = c == '&'        ? "&amp;"
                                       : c == '<'      ? "&lt;"
                                       : c == '\r'     ? "&#13;"
                                       : !in_attribute ? (c == '>' ? "&gt;" : "")
                                       : c == '"'      ? "&quot;"
                                       : c == '\t'     ? "&#9;"
                                       : c == '\n'     ? "&#10;"
                                                       : "";
    reference.empty() ? out += c : out += reference;
  }
  return out;
}

void append_valid_utf8(std::string& out, std::string_view text) {
  append_replacing(out, text, [&](const Unit& unit) {
    if (unit.stray()) {
      append_byte_escapes(out, unit.bytes);
    } else {
      out += unit.bytes;
    }
  });
}

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  append_replacing(out, text, [&](const Unit& unit) {
    if (unit.stray()) {
      append_byte_escapes(out += '\\', unit.bytes);
    } else if (unit.printable()) {
      (out += '\\') += unit.bytes;
    } else if (const std::string_view escape = short_escape(unit.code); !escape.empty()) {
      out += escape;
    } else {
      append_hex(out += "\\u", unit.code, 4);
    }
  });
  out += '"';
}

}  // namespace xylem::formats
