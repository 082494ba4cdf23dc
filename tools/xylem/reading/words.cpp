#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_words(CommandLine& line) {
  Asking asking(line, "words");
  asking.parse();
  asking.print_answer(asking.index.open());
}

const Command kWords(Group::reading, "words", "List the commonest words, or those that stand near others",
                     "xylem words plays.xylem --in //speech\n"
                     "xylem words plays.xylem --prefix har\n"
                     "xylem words plays.xylem --near storm --window 3",
                     run_words);

}  // namespace
}  // namespace xylem::tools
