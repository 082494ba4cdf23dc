#include "formats/output/width.h"

#include <utf8proc.h>

#include <algorithm>

namespace xylem::formats {
namespace {

/// The width of the first character, which is taken off. REQUIRES: there is one.
size_t take_width(std::string_view& text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                                 static_cast<utf8proc_ssize_t>(text.size()), &code);
  text.remove_prefix(static_cast<size_t>(std::max<utf8proc_ssize_t>(size, 1)));
  // Terminals give a spacing mark, such as most vowels of Devanagari, a column of its own.
  return size < 1 || utf8proc_category(code) == UTF8PROC_CATEGORY_MC
             ? 1
             : static_cast<size_t>(utf8proc_charwidth(code));
}

}  // namespace

size_t display_width(std::string_view text) {
  size_t width = 0;
  while (!text.empty()) width += take_width(text);
  return width;
}

std::string_view first_columns(std::string_view text, size_t columns) {
  size_t width = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const size_t fitting = text.size() - rest.size();
    width += take_width(rest);
    if (width > columns) return text.substr(0, fitting);
  }
  return text;
}

std::string_view last_columns(std::string_view text, size_t columns) {
  size_t width = display_width(text);
  if (width <= columns) return text;
  while (width > columns) width -= take_width(text);
  return text.substr(first_columns(text, 0).size());
}

}  // namespace xylem::formats
