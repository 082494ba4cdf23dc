// Characters of UTF-8 text.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace xylem::indexfmt {

constexpr bool is_ascii(char byte) { return static_cast<uint8_t>(byte) < 0x80; }

/// `next_character`, out of line.
int32_t next_wide_character(std::string_view text, size_t& at);

/// The character at `at`, which is moved past it; negative for a byte that is not UTF-8.
/// REQUIRES: at < text.size()
inline int32_t next_character(std::string_view text, size_t& at) {
  assert(at < text.size());
  return is_ascii(text[at]) ? text[at++] : next_wide_character(text, at);
}

/// The same, with U+FFFD for a byte that is not UTF-8.
inline char32_t take_char(std::string_view text, size_t& at) {
  const int32_t c = next_character(text, at);
  return c < 0 ? U'\uFFFD' : static_cast<char32_t>(c);
}

inline char32_t first_char(std::string_view text) {
  size_t at = 0;
  return take_char(text, at);
}

}  // namespace xylem::indexfmt
