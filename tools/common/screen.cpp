#include "tools/common/screen.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "formats/output/escape.h"
#include "formats/output/width.h"

namespace xylem::tools {
namespace {

using formats::display_width;
using formats::first_columns;

constexpr std::string_view kEllipsis = "…";

}  // namespace

size_t window_width(size_t if_unknown) {
  winsize window{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) return window.ws_col;
  const char* stated = std::getenv("COLUMNS");
  const size_t columns = stated != nullptr ? std::strtoul(stated, nullptr, 10) : 0;
  return columns > 0 ? columns : if_unknown;
}

std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char c : text) {
    const bool is_space = c == ' ' || c == '\t' || c == '\r' || c == '\n';
    if (!is_space || (!line.empty() && line.back() != ' ')) line += is_space ? ' ' : c;
  }
  if (line.ends_with(' ')) line.pop_back();
  return formats::terminal_safe(line);
}

std::string keep_start(std::string_view text, size_t width) {
  assert(width > 0);
  if (first_columns(text, width).size() == text.size()) return std::string(text);
  return std::string(first_columns(text, width - 1)).append(kEllipsis);
}

std::string keep_end(std::string_view text, size_t width) {
  assert(width > 0);
  if (display_width(text) <= width) return std::string(text);
  return std::string(kEllipsis).append(formats::last_columns(text, width - 1));
}

std::vector<std::string_view> wrapped(std::string_view text, size_t width) {
  assert(width >= 2);  // so that any character fits
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    size_t end = first_columns(text, width).size();
    const size_t blank = end < text.size() ? text.rfind(' ', end) : std::string_view::npos;
    if (blank != std::string_view::npos && blank > 0) end = blank;
    lines.push_back(text.substr(0, end));
    text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
  }
  return lines;
}

}  // namespace xylem::tools
