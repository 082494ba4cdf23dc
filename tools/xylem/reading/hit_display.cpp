#include "tools/xylem/reading/hit_display.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/output/escape.h"
#include "formats/output/width.h"
#include "tools/common/cells.h"
#include "tools/common/console.h"
#include "tools/common/screen.h"

namespace xylem::tools {
namespace {

using formats::terminal_safe;

constexpr std::string_view kIndent = "    ";
constexpr size_t kLeastTextWidth = 20;
constexpr size_t kMostSnippetWidth = 120;
constexpr size_t kItemsShown = 3;

/// A snippet that is safe for a terminal.
struct MarkedText {
  /// `matches` is `[[begin,end],...]`, in code points.
  MarkedText(std::string_view snippet, std::string_view matches) {
    size_t at = 0;
    uint64_t characters = 0;
    for (size_t digits = 0; (digits = matches.find_first_of("0123456789")) != std::string_view::npos;) {
      uint64_t end = 0;
      matches = {std::from_chars(matches.begin() + digits, matches.end(), end).ptr, matches.end()};
      const size_t begin = at;
      for (; characters < end && at < snippet.size(); ++characters) {
        for (++at; at < snippet.size() && (snippet[at] & 0xC0) == 0x80;) ++at;
      }
      text += terminal_safe(snippet.substr(begin, at - begin));
      edges.push_back(text.size());
    }
    text += terminal_safe(snippet.substr(at));
    edges.push_back(text.size());
  }

  /// `line` is a part of `text`.
  void print_line(std::string_view line) const {
    auto at = static_cast<size_t>(line.data() - text.data());
    for (size_t i = 0; i < edges.size(); ++i) {
      if (edges[i] <= at || line.empty()) continue;
      const std::string_view part = line.substr(0, edges[i] - at);
      i % 2 == 1 ? print_styled("1;31", part) : print(part);
      line.remove_prefix(part.size());
      at += part.size();
    }
  }

  std::string text;
  std::vector<size_t> edges;  ///< the end of each stretch of `text`; every second one is a match
};

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (!part.empty()) text.append(text.empty() ? "" : separator).append(part);
  }
  return text;
}

/// A bare number says nothing unless it is a year, so it gets its column's name.
std::string brief_text(const std::string& name, const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
    if (list->size() <= kItemsShown) return joined(*list, "; ");
    return joined({list->begin(), list->begin() + kItemsShown}, "; ") + "; …";
  }
  if (const auto* integer = std::get_if<int64_t>(&cell))
    return name == "year" ? std::to_string(*integer) : fmt::format("{} {}", name, *integer);
  if (const auto* number = std::get_if<double>(&cell)) return fmt::format("{} {}", name, *number);
  return cell == Cell(true) ? name : "";
}

void print_indented(std::string_view style, const std::string& text, size_t width) {
  if (text.empty()) return;
  print(kIndent);
  print_styled(style, keep_start(on_one_line(text), width));
  print("\n");
}

}  // namespace

HitDisplay::HitDisplay(const Snapshot& snapshot, bool is_batch, bool explains)
    : is_batch_(is_batch), explains_(explains) {
  if (!output_is_terminal()) return;
  // The line is cut at its end, so the lists come last.
  std::vector<std::string> lists;
  for (Rows columns = snapshot.ask(Question("columns")); columns.next();) {
    const std::string name = text_in(columns["name"]);
    if (name != "title" && name != "doi")
      (text_in(columns["type"]) == "list" ? lists : columns_).push_back(name);
  }
  columns_.insert(columns_.end(), lists.begin(), lists.end());
}

std::string HitDisplay::fields() const {
  return joined({"query,rank,doc,path,score,snippet,matches", explains_ ? "explanation" : "",
                 output_is_terminal() ? "title,headings" : "", joined(columns_, ",")},
                ",");
}

void HitDisplay::print_hit(const Rows& hit) const {
  if (output_is_terminal()) {
    print_for_terminal(hit);
  } else {
    print(fmt::format("{}{}. {}  {}  {:.4f}\n{}{}\n",
                      is_batch_ ? terminal_safe(text_in(hit["query"])) + ' ' : "", count_in(hit["rank"]),
                      formats::escape_name(text_in(hit["doc"])), terminal_safe(text_in(hit["path"])),
                      std::get<double>(hit["score"]), kIndent, terminal_safe(text_in(hit["snippet"]))));
  }
  if (explains_) {
    std::string explanation(kIndent);
    for (const char c : terminal_safe(text_in(hit["explanation"]), true))
      explanation.append(1, c).append(c == '\n' ? kIndent : "");
    print(explanation + '\n');
  }
  if (output_is_terminal()) print("\n");
}

void HitDisplay::print_for_terminal(const Rows& hit) const {
  const size_t width = std::max(window_width(), kIndent.size() + kLeastTextWidth) - kIndent.size();
  const std::string name = formats::escape_name(text_in(hit["doc"]));
  const std::string title = on_one_line(brief_text("title", hit["title"]));

  const std::string rank = fmt::format("{}{:>2}. ", is_batch_ ? on_one_line(text_in(hit["query"])) + ' ' : "",
                                       count_in(hit["rank"]));
  const std::string score = fmt::format("  {:.2f}", std::get<double>(hit["score"]));
  const size_t taken = std::min(formats::display_width(rank) + score.size() - kIndent.size(), width - 1);
  const std::string heading = keep_start(title.empty() ? name : title, width - taken);
  print(rank);
  print_styled("1", heading);
  print_styled("2", score);
  print("\n");
  print_indented("32", line_of_columns(hit), width);

  // A name is never cut, as it is what the next command needs.
  const bool shows_name = heading != name;
  const size_t used = shows_name ? formats::display_width(name) + 2 : 0;
  print(kIndent);
  if (shows_name) print_styled("35", name);
  if (used + 1 < width) {
    print(shows_name ? "  " : "");
    print_styled("36", keep_end(terminal_safe(text_in(hit["path"])), width - used));
  }
  print("\n");
  print_indented("33", joined(std::get<std::vector<std::string>>(hit["headings"]), " › "), width);

  const MarkedText snippet(text_in(hit["snippet"]), text_in(hit["matches"]));
  for (const std::string_view line : wrapped(snippet.text, std::min(width, kMostSnippetWidth))) {
    print(kIndent);
    snippet.print_line(line);
    print("\n");
  }
}

std::string HitDisplay::line_of_columns(const Rows& hit) const {
  std::vector<std::string> parts;
  parts.reserve(columns_.size());
  for (const std::string& name : columns_) parts.push_back(brief_text(name, hit[name]));
  return joined(parts, " · ");
}

}  // namespace xylem::tools
