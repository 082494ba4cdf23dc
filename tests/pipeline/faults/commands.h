// Every writing command, as the crash tests run it.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "xylem/writer.h"

namespace xylem::test {

struct Site {
  std::filesystem::path root;    ///< holds `index`, and then perhaps `out`
  std::filesystem::path inputs;  ///< lies outside it
  WriterOptions options;
};

struct WritingCommand {
  enum class Kind {
    creates,         ///< there is no index before it
    creates_slowly,  ///< the same in several commits
    changes,
    copies,  ///< its result is `out`
  };

  std::string name;
  Kind kind;
  std::function<void(const Site&)> run;
};

/// Writes the input files, and for a command that needs one an index with a history in several segments.
void prepare(const WritingCommand& command, const Site& site);

const std::vector<WritingCommand>& writing_commands();

}  // namespace xylem::test
