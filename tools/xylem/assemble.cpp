#include <optional>
#include <sstream>

#include "formats/fragments/fragments.h"
#include "tools/common/console.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_assemble(CommandLine& line) {
  std::string file;
  std::optional<std::string> root;
  line.argument("FILE", file, "The lines, in any order, or - for standard input");
  line.option("--root", "LABEL", "Rebuild only this element's subtree",
              [&](const std::string& label) { root = label; });
  line.parse();

  std::istringstream lines(read_input(file));
  formats::assemble(lines, file == "-" ? "standard input" : file, root, print);
}

const Command kAssemble(Group::other, "assemble",
                        "Put a document together from the lines of `extract --fragments`",
                        "xylem assemble fragments.jsonl\n"
                        "xylem assemble fragments.jsonl --root /2/1",
                        run_assemble);

}  // namespace
}  // namespace xylem::tools
