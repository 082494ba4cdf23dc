#include "reader/xpath/syntax/errors.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

#include "indexfmt/text/markup.h"
#include "reader/xpath/functions/strings.h"

namespace xylem::reader::xpath {
namespace {

/// Appends `text` as one line that is safe on a terminal, and gives its width there.
size_t append_printable(std::string_view text, std::string& out) {
  size_t width = 0;
  for (size_t at = 0; at < text.size();) {
    int32_t c = next_character(text, at);
    if (c < 0x20 || (c >= 0x7F && c < 0xA0)) c = c < 0 ? 0xFFFD : 0x20;
    indexfmt::append_utf8(static_cast<char32_t>(c), out);
    width += static_cast<size_t>(utf8proc_charwidth(c));
  }
  return width;
}

}  // namespace

void throw_syntax(std::string_view query, size_t at, std::string_view message) {
  constexpr size_t kShown = 60;
  const size_t column = character_count(query.substr(0, at));
  const size_t begin = character_offset(query, column - std::min(column, kShown));
  const size_t end = at + character_offset(query.substr(at), kShown);
  std::string text;
  append_printable(fmt::format("column {} of the query: {}", column + 1, message), text);
  text += begin > 0 ? "\n  ..." : "\n  ";
  const size_t width = append_printable(query.substr(begin, at - begin), text) + (begin > 0 ? 3 : 0);
  append_printable(query.substr(at, end - at), text);
  text.append(end < query.size() ? "...\n  " : "\n  ").append(width, ' ').push_back('^');
  throw Error(ErrorCode::syntax, text);
}

void Site::fail(std::string_view code, std::string_view message) const {
  throw_syntax(query, at, fmt::format("{} [{}]", message, code));
}

}  // namespace xylem::reader::xpath
