#include "formats/config/config.h"
#include "tools/common/console.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_preset(CommandLine& line) {
  std::string name;
  line.argument("NAME", name, "The preset to print", CommandLine::Times::at_most_once);
  line.parse();

  if (!name.empty()) return print(formats::preset_text(name));
  for (const std::string_view known : formats::preset_names()) print(std::string(known) + '\n');
}

const Command kPreset(Group::other, "preset", "Print a built-in configuration, or list them",
                      "xylem preset\n"
                      "xylem preset jats > mine.toml",
                      run_preset);

}  // namespace
}  // namespace xylem::tools
