// XPath's functions of strings. All text is UTF-8, and positions count characters.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "indexfmt/text/utf8.h"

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

/// Takes the next run of characters that are not white space off the front of `text`; empty if there is none.
std::string_view take_token(std::string_view& text);

std::string encode_for_uri(std::string_view text);

/// `form` is NFC, NFD, NFKC or NFKD. Nothing for any other.
std::optional<std::string> normalize_unicode(std::string_view text, std::string_view form);

}  // namespace xylem::reader::xpath
