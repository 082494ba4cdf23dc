// The arguments that reading commands share.
#pragma once

#include <string>
#include <vector>

#include "tools/common/command_line.h"
#include "xylem/index.h"

namespace xylem::tools {

struct IndexArguments {
  /// INDEX, --at and --with. Declare it before any other argument.
  void declare(CommandLine& line);

  Snapshot open() const;

  std::string path;
  std::string at;
  std::vector<std::string> with;
};

/// A document's name as an argument, with `\xNN` taken back.
void declare_document(CommandLine& line, std::string& name,
                      CommandLine::Times times = CommandLine::Times::once);

/// --doc
void declare_document_filter(CommandLine& line, std::vector<std::string>& patterns);

/// --ns, --strict-ns, --limit-nesting and --var
void declare_xpath_options(CommandLine& line, QueryOptions& options);

}  // namespace xylem::tools
