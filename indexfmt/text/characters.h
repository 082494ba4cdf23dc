// What Unicode says of a character, as far as words depend on it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace xylem::indexfmt {

/// Both ends are included.
struct CharRange {
  char32_t first;
  char32_t last;
};

inline bool is_among(std::span<const CharRange> ranges, char32_t c) {
  return std::ranges::any_of(ranges, [&](CharRange range) { return c >= range.first && c <= range.last; });
}

enum class CharClass : uint8_t {
  separator,
  word,      ///< a letter, mark or digit
  unspaced,  ///< one of a script in which every character is a word
};

/// What is no character is a separator.
CharClass class_of(char32_t c);

bool is_letter(char32_t c);
bool is_mark(char32_t c);

constexpr bool is_hangul_syllable(char32_t c) { return c >= 0xAC00 && c <= 0xD7A3; }

constexpr bool is_ascii_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace xylem::indexfmt
