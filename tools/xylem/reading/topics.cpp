#include "tools/xylem/reading/topics.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <utility>

#include "formats/text/encoding.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

/// A line of the file; in CSV, a quoted cell can hold line ends.
struct TopicLine {
  std::vector<std::string> cells;
  size_t number;
};

class TopicScanner {
 public:
  TopicScanner(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

  bool done() const { return rest_.empty(); }

  /// Only the first tab parts cells.
  TopicLine take_tabbed() {
    const std::string_view line = take(rest_.find_first_of("\r\n"));
    const size_t tab = line.find('\t');
    TopicLine taken{{std::string(line.substr(0, tab))}, number_};
    if (tab != std::string_view::npos) taken.cells.emplace_back(line.substr(tab + 1));
    take_line_end();
    return taken;
  }

  /// RFC 4180.
  TopicLine take_separated(char separator) {
    TopicLine taken{{}, number_};
    const std::string ends{separator, '\r', '\n'};
    do {
      std::string& cell = taken.cells.emplace_back();
      if (rest_.starts_with('"')) cell = take_quoted();
      cell += take(rest_.find_first_of(ends));
    } while (rest_.starts_with(separator) && !take(1).empty());
    take_line_end();
    return taken;
  }

 private:
  std::string_view take(size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void take_line_end() {
    take(rest_.starts_with("\r\n") ? 2 : 1);
    ++number_;
  }

  std::string take_quoted() {
    std::string text;
    for (;; text += '"') {
      const size_t end = rest_.find('"', 1);
      if (end == std::string_view::npos)
        usage_error(fmt::format("{}:{}: this cell's quote is never closed; add another", file_, number_));
      text += take(end + 1).substr(1, end - 1);
      if (!rest_.starts_with('"')) break;
    }
    number_ += static_cast<size_t>(std::ranges::count(text, '\n'));
    return text;
  }

  std::string_view rest_;
  const std::string& file_;
  size_t number_ = 1;
};

/// Letters only, in lower case.
std::string letters_of(std::string_view text) {
  std::string letters;
  for (const unsigned char c : text) {
    if (std::isalpha(c) != 0) letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

/// An id has neither, so it is the first that stands outside quotes. Without any, the file has one column.
char separator_of(std::string_view text) {
  bool is_quoted = false;
  for (const char c : text) {
    if (c == '"') is_quoted = !is_quoted;
    if (!is_quoted && (c == ',' || c == ';' || c == '\t')) return c;
  }
  return ',';
}

bool is_header(const TopicLine& line) {
  const auto is_among = [](std::string_view cell, std::string_view names) {
    return cell.find_first_of("0123456789") == std::string_view::npos &&
           names.find(' ' + letters_of(cell) + ' ') != std::string_view::npos;
  };
  return is_among(line.cells.front(), " id qid queryid topic topicid no nr num number key name ") ||
         (line.cells.size() == 1 && is_among(line.cells.front(), " query queries question words "));
}

}  // namespace

std::vector<Topic> read_topics(const std::string& file) {
  const std::string text = formats::decode_file(read_input(file), file);
  const bool is_csv = letters_of(std::filesystem::path(file).extension().native()) == "csv";
  const char separator = separator_of(text);
  std::vector<Topic> topics;
  bool may_be_header = is_csv;
  for (TopicScanner scanner(text, file); !scanner.done();) {
    const TopicLine line = is_csv ? scanner.take_separated(separator) : scanner.take_tabbed();
    const auto is_blank = [](const std::string& cell) { return trimmed(cell).empty(); };
    if (std::ranges::all_of(line.cells, is_blank) || (std::exchange(may_be_header, false) && is_header(line)))
      continue;
    const bool has_id = line.cells.size() > 1;
    const std::string place = fmt::format("{}:{}", file, line.number);
    if (has_id && !std::all_of(line.cells.begin() + 2, line.cells.end(), is_blank)) {
      usage_error(
          fmt::format("{}: there are more than two columns; keep the id and the query, and put a query "
                      "that has a '{}' in quotes",
                      place, separator));
    }
    const std::string_view id = has_id ? trimmed(line.cells.front()) : "";
    topics.push_back(
        {id.empty() ? std::to_string(line.number) : std::string(id), line.cells[has_id ? 1 : 0], place});
  }
  return topics;
}

void for_each_topic(const std::vector<Topic>& topics, const std::function<void(const Topic&)>& work) {
  for (const Topic& topic : topics) {
    try {
      work(topic);
    } catch (const Error& error) {
      if (topic.place.empty() || error.code() != ErrorCode::syntax) throw;
      throw Error(error.code(),
                  topic.place + ": " + error.what() + "\nWith --plain, no character is syntax.");
    }
  }
}

}  // namespace xylem::tools
