#include "tests/support/rows.h"

#include <fmt/core.h>

namespace xylem::test {
namespace {

struct Spelling {
  std::string operator()(std::monostate /*empty*/) const { return "-"; }
  std::string operator()(const auto& value) const { return fmt::format("{}", value); }
  std::string operator()(const std::vector<std::string>& list) const {
    std::string joined;
    for (const std::string& item : list) joined += (&item == list.data() ? "" : ",") + item;
    return '[' + joined + ']';
  }
};

}  // namespace

Question question_of(const std::vector<std::string>& words) {
  Question question(words.at(0), words.at(1));
  for (const std::string& option : std::span(words).subspan(2)) {
    const size_t equals = option.find('=');
    question.set(option.substr(0, equals), option.substr(equals + 1));
  }
  return question;
}

Lines lines_of(Rows rows) {
  Lines lines;
  while (rows.next()) {
    std::string& line = lines.emplace_back();
    for (const Cell& cell : rows.cells())
      line += (&cell == rows.cells().data() ? "" : "|") + std::visit(Spelling(), cell);
  }
  return lines;
}

}  // namespace xylem::test
