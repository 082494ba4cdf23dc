#include "tools/xylem/reading/hit_display.h"

#include <fmt/core.h>

#include <charconv>

#include "formats/output/escape.h"
#include "tools/common/cells.h"
#include "tools/common/console.h"

namespace xylem::tools {
namespace {

using formats::terminal_safe;

/// `matches` is `[[begin,end],...]`, in code points.
void print_marked(std::string_view snippet, std::string_view matches) {
  size_t at = 0;
  uint64_t characters = 0;
  for (bool is_match = false;; is_match = !is_match) {
    const size_t digits = matches.find_first_of("0123456789");
    if (digits == std::string_view::npos) break;
    uint64_t end = 0;
    matches = {std::from_chars(matches.begin() + digits, matches.end(), end).ptr, matches.end()};
    const size_t begin = at;
    for (; characters < end && at < snippet.size(); ++characters) {
      for (++at; at < snippet.size() && (snippet[at] & 0xC0) == 0x80;) ++at;
    }
    const std::string part = terminal_safe(snippet.substr(begin, at - begin));
    is_match ? print_styled("1;31", part) : print(part);
  }
  print(terminal_safe(snippet.substr(at)));
}

}  // namespace

HitDisplay::HitDisplay(bool is_batch, bool explains)
    : is_batch_(is_batch), explains_(explains), shows_titles_(output_is_terminal()) {}

std::string HitDisplay::fields() const {
  return std::string("query,rank,doc,path,score,snippet,matches") + (explains_ ? ",explanation" : "") +
         (shows_titles_ ? ",title" : "");
}

void HitDisplay::print_hit(const Rows& hit) const {
  if (is_batch_) print_styled("1", terminal_safe(text_in(hit["query"])) + ' ');
  print(fmt::format("{}. ", count_in(hit["rank"])));
  if (const auto* title = shows_titles_ ? std::get_if<std::string>(&hit["title"]) : nullptr;
      title && !title->empty()) {
    print_styled("1", terminal_safe(*title));
    print("\n    ");
  }
  print_styled("35", formats::escape_name(text_in(hit["doc"])));
  print("  ");
  print_styled("36", terminal_safe(text_in(hit["path"])));
  print(fmt::format("  {:.4f}\n    ", std::get<double>(hit["score"])));
  print_marked(text_in(hit["snippet"]), text_in(hit["matches"]));
  std::string explanation;
  for (const char c : explains_ ? '\n' + terminal_safe(text_in(hit["explanation"]), true) : "")
    explanation.append(1, c).append(c == '\n' ? 4 : 0, ' ');
  print(explanation + '\n');
}

}  // namespace xylem::tools
