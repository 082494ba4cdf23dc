// Each subcommand is one file that defines one Command.
#pragma once

#include <string_view>

#include "tools/common/command_line.h"

namespace xylem::tools {

enum class Group { reading, writing, other };

/// Constructing one, at namespace scope, adds it to the program.
struct Command {
  Command(Group its_group, std::string_view its_name, std::string_view its_summary,
          std::string_view its_examples, void (*its_work)(CommandLine&));

  Group group;
  std::string_view name;
  std::string_view summary;   ///< one line, with no full stop
  std::string_view examples;  ///< whole command lines, one a line
  void (*work)(CommandLine&);
  const Command* previous;
};

}  // namespace xylem::tools
