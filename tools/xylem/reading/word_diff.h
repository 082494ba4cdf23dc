// Finds the words in which two texts differ, and cuts lines of context around them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xylem::tools {

struct DiffPart {
  enum class Kind { same, removed, added };

  Kind kind = Kind::same;
  std::string text;
};

using DiffLine = std::vector<DiffPart>;

/// Changes that stand near each other share a line. White space is collapsed, so there is no line if the
/// texts differ only in that.
std::vector<DiffLine> word_diff(std::string_view before, std::string_view after);

}  // namespace xylem::tools
