// How many columns text takes on a terminal: two for a Chinese character, and none for an accent.
#pragma once

#include <cstddef>
#include <string_view>

namespace xylem::formats {

// All three take text as `terminal_safe` gives it.

size_t display_width(std::string_view text);

/// The longest beginning, or end, that fits in so many columns. A mark stays with its letter.
std::string_view first_columns(std::string_view text, size_t columns);
std::string_view last_columns(std::string_view text, size_t columns);

}  // namespace xylem::formats
