// Which encoding a file is in. An encoding is known by iconv's name, with the byte order spelled out; the
// empty name is UTF-8.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "formats/error.h"

namespace xylem::formats {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// A whole small file as UTF-8 without a byte-order mark. The encoding is taken from a byte-order mark, the
/// look of UTF-16, or an XML or text declaration (which stays in the result), and is otherwise UTF-8.
/// Throws InputError with the place of a byte that is wrong for it.
std::string decode_file(std::string_view bytes, const std::string& file_name);

/// The encoding that people mean by `label`, or nothing if iconv has none. As in browsers, that is often a
/// superset of what the label says, unless `literally`.
std::optional<std::string> find_encoding(std::string_view label, bool literally = false);

/// The name for a message.
std::string describe_encoding(const std::string& encoding);

/// Bytes in a code unit: 2 for UTF-16, 4 for UTF-32, else 1.
size_t code_unit_size(std::string_view encoding);

/// What the first four bytes of a file tell.
struct Signature {
  enum class Kind {
    none,             ///< some superset of ASCII
    byte_order_mark,  ///< `encoding` for certain
    wide,             ///< `encoding` by where the zero bytes stand
    ebcdic,           ///< `encoding` will do to read the declaration
  };
  Kind kind = Kind::none;
  std::string encoding;
};

Signature read_signature(std::string_view bytes);

struct Utf8Character {
  char32_t code = 0;
  size_t size = 0;
};

/// The character that `text` begins with, and its size alone. The size is 0 if it is invalid or incomplete.
Utf8Character first_utf8_character(std::string_view text);
size_t utf8_character_size(std::string_view text);

/// The offset of the first byte that is not UTF-8, or npos.
size_t find_invalid_utf8(std::string_view text);

bool is_ascii(std::string_view text);

/// A guess for bytes that are wrong in the encoding that they claim, as a label.
std::string likely_encoding(std::string_view sample);

}  // namespace xylem::formats
