#include <fmt/core.h>

#include "formats/output/escape.h"
#include "formats/output/width.h"
#include "tools/common/asking.h"
#include "tools/common/screen.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

/// Lines for people to read. The columns follow from the terminal's width alone, so lines can be printed as
/// they come, and every match begins in the same column.
class ConcordanceDisplay {
 public:
  static constexpr std::string_view kFields = "doc,left,match,right";

  void print_line(const Rows& line) const {
    const auto safe = [&](std::string_view field) { return formats::terminal_safe(text_in(line[field])); };
    const size_t name_columns = columns_ / 6;
    const size_t left_columns = (columns_ - name_columns) * 2 / 5;
    const std::string name = keep_end(formats::escape_name(text_in(line["doc"])), name_columns);
    const std::string left = keep_end(safe("left"), left_columns);
    const std::string match = safe("match");
    const size_t before_match = name_columns + 1 + left_columns + 2;
    const size_t used = before_match + formats::display_width(match) + 2;
    print_styled("35", name);
    print(std::string(before_match - 2 - formats::display_width(name) - formats::display_width(left), ' '));
    print(left + "  ");
    print_styled("1;31", match);
    print(fmt::format("  {}\n", formats::first_columns(safe("right"), columns_ - std::min(columns_, used))));
  }

 private:
  static constexpr size_t kFewestColumns = 40;
  static constexpr size_t kUsualColumns = 100;

  size_t columns_ = std::max(window_width(kUsualColumns), kFewestColumns);
};

void run_kwic(CommandLine& line) {
  Asking asking(line, "kwic");
  std::string words;
  bool count_only = false;
  line.argument("WORDS", words, "As in `xylem search`");
  line.flag("--count", count_only, "Print only the number of all matches");
  asking.parse();
  if (asking.given("seed") && !asking.given("sample")) warn("--seed has no effect without --sample");
  asking.question.set_subject(words);

  const Snapshot snapshot = asking.index.open();
  if (count_only) return print(fmt::format("{}\n", asking.ask(snapshot, asking.question).total()));
  const bool for_people = output_is_terminal() && asking.listing.format == "text" &&
                          asking.listing.fields.empty() && !asking.given("facet") && !asking.given("column");
  if (!for_people) return asking.print_answer(snapshot);
  Rows lines = asking.ask(snapshot, asking.question.set("fields", ConcordanceDisplay::kFields));
  const ConcordanceDisplay display;
  bool any = false;
  for (; lines.next(); any = true) display.print_line(lines);
  if (!any && lines.total() == 0) note("nothing matches");
}

const Command kKwic(Group::reading, "kwic", "List every match of some words, with its context",
                    "xylem kwic plays.xylem storm\n"
                    "xylem kwic plays.xylem '\"the light\"' --in //speech --context 4 --sort right\n"
                    "xylem kwic plays.xylem the --sample 20 --format csv",
                    run_kwic);

}  // namespace
}  // namespace xylem::tools
