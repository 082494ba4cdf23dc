// XPath's functions of strings. All text is UTF-8, and positions count characters.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "indexfmt/text/utf8.h"

namespace re2 {
class RE2;
}

namespace xylem::reader::xpath {

using indexfmt::next_character;

size_t character_count(std::string_view text);

/// The bytes that the first `characters` take.
size_t character_offset(std::string_view text, size_t characters);

/// To the nearest whole number, and halves upwards.
double round_number(double number);

/// The characters whose position, from 1, is in [first, end).
std::string_view substring(std::string_view text, double first, double end);

/// These replace `out`, which must not hold an argument.
void normalize_space(std::string_view text, std::string& out);
void translate(std::string_view text, std::string_view from, std::string_view to, std::string& out);
void lower_case(std::string_view text, std::string& out);
void upper_case(std::string_view text, std::string& out);

/// Whether the value of an `xml:lang` is `wanted` or a sublanguage of it.
bool is_language(std::string_view value, std::string_view wanted);

/// A regular expression of matches(). Matching takes linear time.
class Regex {
 public:
  /// Throws ErrorCode::syntax.
  Regex(std::string_view pattern, std::string_view flags);
  Regex(Regex&&) noexcept;
  ~Regex();

  bool is(std::string_view pattern, std::string_view flags) const {
    return pattern == pattern_ && flags == flags_;
  }
  bool found_in(std::string_view text) const;

 private:
  std::string pattern_;
  std::string flags_;
  std::unique_ptr<re2::RE2> compiled_;
};

}  // namespace xylem::reader::xpath
