// Text fitted to a terminal's window. It is UTF-8 without control characters, as `on_one_line` makes it, and
// widths are in the terminal's columns.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace xylem::tools {

/// Of the terminal that standard output goes to. By default an unknown one is so wide that nothing is cut.
size_t window_width(size_t if_unknown = UINT16_MAX);

/// Collapses white space, and writes what could drive a terminal as `\xNN`.
std::string on_one_line(std::string_view text);

/// No wider than `width`, with `…` in place of what is missing: the end, or else the start.
std::string keep_start(std::string_view text, size_t width);
std::string keep_end(std::string_view text, size_t width);

/// Lines no wider than `width`, broken at blanks where there are any. They are parts of `text`.
std::vector<std::string_view> wrapped(std::string_view text, size_t width);

}  // namespace xylem::tools
