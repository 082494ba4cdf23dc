#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_log(CommandLine& line) {
  Asking asking(line, "log");
  std::string document;
  declare_document(line, document, CommandLine::Times::at_most_once);
  asking.parse();
  asking.question.set_subject(document);
  asking.print_answer(asking.index.open());
}

const Command kLog(Group::reading, "log", "List the commits, or the versions of a document, oldest first",
                   "xylem log plays.xylem\n"
                   "xylem log plays.xylem --search storm\n"
                   "xylem log plays.xylem lighthouse.xml --format jsonl",
                   run_log);

}  // namespace
}  // namespace xylem::tools
