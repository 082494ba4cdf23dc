#include "tools/common/asking.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_columns(CommandLine& line) {
  Asking asking(line, "columns");
  ColumnChanges changes;
  WriterOptions options;
  line.option("--add", "NAME[:TYPE]=XPATH", changes.add,
              "Add or replace a column. TYPE is text, list, integer, number, date or boolean");
  line.option("--drop", "NAME", changes.drop, "Drop a column");
  line.option("--preset", "NAME", changes.preset, "Add the columns of this preset");
  declare_writer_options(line, options);
  asking.parse();

  if (!changes.add.empty() || !changes.drop.empty() || !changes.preset.empty())
    Writer::open(asking.index.path, options).change_columns(changes);
  asking.print_answer(asking.index.open());
}

const Command kColumns(Group::writing, "columns",
                       "List, add or drop the columns to filter, sort and count by",
                       "xylem columns plays.xylem\n"
                       "xylem columns plays.xylem --add 'lines:integer=count(.//line)'",
                       run_columns);

}  // namespace
}  // namespace xylem::tools
