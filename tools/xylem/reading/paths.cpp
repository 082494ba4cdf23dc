#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_paths(CommandLine& line) {
  Asking asking(line, "paths");
  asking.parse();
  asking.print_answer(asking.index.open());
}

const Command kPaths(Group::reading, "paths", "List the distinct paths, with their counts and type ids",
                     "xylem paths plays.xylem\n"
                     "xylem paths plays.xylem --attributes --format csv",
                     run_paths);

}  // namespace
}  // namespace xylem::tools
