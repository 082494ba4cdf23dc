#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_ls(CommandLine& line) {
  Asking asking(line, "ls");
  bool count_only = false;
  line.flag("--count", count_only, "Print only the number of documents");
  asking.parse();

  const Snapshot snapshot = asking.index.open();
  if (!count_only) return asking.print_answer(snapshot);
  print(std::to_string(snapshot.ask(asking.question).total()) + '\n');
}

const Command kLs(Group::reading, "ls", "List the documents, in byte order of their names",
                  "xylem ls plays.xylem\nxylem ls plays.xylem --doc 'light*' --fields doc,version,bytes",
                  run_ls);

}  // namespace
}  // namespace xylem::tools
