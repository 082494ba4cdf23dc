#include "tools/xylem/writing/next_commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstring>

#include "formats/output/width.h"
#include "tools/common/cells.h"
#include "tools/common/console.h"
#include "tools/common/screen.h"
#include "xylem/index.h"

namespace xylem::tools {
namespace {

constexpr size_t kWidestWord = 14;
constexpr size_t kColumnsNamed = 4;

/// Long words are seldom stop words. A text without blanks, as in Chinese, has none that is short enough.
std::string longest_word(std::string_view text) {
  const auto is_letter = [](unsigned char c) { return c >= 0x80 || std::isalpha(c) != 0; };
  std::string longest;
  for (const auto* at = text.begin(); (at = std::find_if(at, text.end(), is_letter)) != text.end();) {
    const auto* end = std::find_if_not(at, text.end(), is_letter);
    const std::string word = on_one_line({at, end});
    if (word.size() > longest.size() && formats::display_width(word) <= kWidestWord) longest = word;
    at = end;
  }
  return longest;
}

/// From the first document's title, or else from the start of its text.
std::string word_of_corpus(const Snapshot& snapshot) {
  Rows first = snapshot.ask(Question("ls").set("fields", "doc,title").set("limit", "1"));
  if (!first.next()) return "";
  if (const auto* title = std::get_if<std::string>(&first["title"])) {
    if (std::string word = longest_word(*title); !word.empty()) return word;
  }
  std::string text;
  for (Rows start = snapshot.ask(Question("content", text_in(first["doc"]))); start.next();) {
    if (text_in(start["kind"]) == "text") text.append(text_in(start["text"])).append(" ");
  }
  return longest_word(text);
}

std::string search_command(const Snapshot& snapshot, const std::string& index) {
  const std::string word = word_of_corpus(snapshot);
  if (word.empty() || !snapshot.ask(Question("search", word).set("fields", "doc").set("limit", "1")).next())
    return "xylem paths " + index;
  return fmt::format("xylem search {} {}", index, as_shell_word(word));
}

/// A table of the index's columns; without any, the commonest element.
std::string query_command(const Snapshot& snapshot, const std::string& index) {
  std::string fields = "doc";
  Rows columns = snapshot.ask(Question("columns").set("limit", std::to_string(kColumnsNamed)));
  while (columns.next()) fields.append(",").append(text_in(columns["name"]));
  if (fields != "doc")
    return fmt::format("xylem query {} '/*' --fields {} --limit 10", index, as_shell_word(fields));

  PathInfo commonest{.path = "/*"};
  snapshot.for_each_path([&](const PathInfo& path) {
    if (!path.etid.empty() && path.count > commonest.count) commonest = path;
    return true;
  });
  const std::string xpath = '/' + commonest.path.substr(commonest.path.rfind('/'));
  return fmt::format("xylem query {} {} --limit 10", index, as_shell_word(xpath));
}

}  // namespace

std::string as_shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::strchr("_./-+,:@", c) != nullptr;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + '\'';
}

void suggest_next_commands(const std::string& index) {
  const Snapshot snapshot = Index::open(index).latest();
  const std::string word = as_shell_word(index);
  note(fmt::format("\nNext, try:\n  {}\n  {}\n  xylem serve {}", search_command(snapshot, word),
                   query_command(snapshot, word), word));
}

}  // namespace xylem::tools
