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
constexpr size_t kWordsTried = 8;
constexpr size_t kColumnsNamed = 4;

/// Long words are seldom stop words. A text without blanks, as in Chinese, has none that is short enough.
std::vector<std::string> long_words(std::string_view text) {
  const auto is_letter = [](unsigned char c) { return c >= 0x80 || std::isalpha(c) != 0; };
  std::vector<std::string> words;
  for (const auto* at = text.begin(); (at = std::find_if(at, text.end(), is_letter)) != text.end();) {
    const auto* end = std::find_if_not(at, text.end(), is_letter);
    std::string word = on_one_line({at, end});
    if (formats::display_width(word) <= kWidestWord) words.push_back(std::move(word));
    at = end;
  }
  std::ranges::stable_sort(words, std::greater(), &std::string::size);
  words.resize(std::min(words.size(), kWordsTried));
  return words;
}

/// The first titles, or else the start of the first document's text.
std::string sample_text(const Snapshot& snapshot) {
  std::string text;
  std::optional<std::string> first;
  for (Rows rows = snapshot.ask(Question("ls").set("fields", "doc,title").set("limit", "5")); rows.next();) {
    if (!first) first = text_in(rows["doc"]);
    if (const auto* title = std::get_if<std::string>(&rows["title"])) text.append(*title).append(" ");
  }
  if (!first || !long_words(text).empty()) return text;
  for (Rows start = snapshot.ask(Question("content", *first)); start.next();) {
    if (text_in(start["kind"]) == "text") text.append(text_in(start["text"])).append(" ");
  }
  return text;
}

/// It searches for a word that many documents have, but not most.
std::string search_command(const Snapshot& snapshot, const std::string& index) {
  const uint64_t documents = snapshot.ask(Question("ls")).total();
  std::string command = "xylem paths " + index;
  uint64_t best = 0;
  for (const std::string& word : long_words(sample_text(snapshot))) {
    const uint64_t hits = snapshot.count_hits(word);
    const uint64_t worth = std::min(hits, documents + 1 - hits);
    if (worth <= best) continue;
    best = worth;
    command = fmt::format("xylem search {} {}", index, as_shell_word(word));
  }
  return command;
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
