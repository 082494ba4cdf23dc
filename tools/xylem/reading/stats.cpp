#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_stats(CommandLine& line) {
  Asking asking(line, "stats");
  asking.parse();

  const std::string& format = asking.listing.format;
  Question question = asking.listed();
  // Scripts may count on the lines of the text and the columns of CSV, so later fields stay out of those.
  if (format.starts_with("json") || output_is_terminal()) question.set("detail", "full");
  Rows rows = asking.ask(asking.index.open(), question);
  if (format != "text") {
    AnswerPrinter printer(asking.listing);
    printer.print(rows);
    return printer.finish();
  }
  // So many fields read better one to a line.
  formats::RowWriter lines(print, formats::RowFormat::text, {"name", "value"}, false);
  while (rows.next()) {
    for (const auto& [name, type] : rows.fields())
      lines.write(std::array{OutputCell(std::string_view(name)),
                             printable(rows[name], type, formats::RowFormat::text)});
  }
  lines.finish();
}

const Command kStats(Group::reading, "stats", "Show what an index holds and what it costs",
                     "xylem stats plays.xylem\n"
                     "xylem stats plays.xylem --at first-edition --format json",
                     run_stats);

}  // namespace
}  // namespace xylem::tools
