// The field `changes` of a commit or a version, for people.
#pragma once

#include <fmt/core.h>

#include <string>
#include <utility>

#include "xylem/index.h"

namespace xylem::tools {

inline std::string changes_of(const CommitInfo& commit) {
  std::string text;
  for (const auto& [count, what] :
       {std::pair(commit.added, "added"), {commit.changed, "changed"}, {commit.removed, "removed"}}) {
    if (count > 0) text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, what);
  }
  return text;
}

inline std::string changes_of(const VersionInfo& version) {
  const std::string text = fmt::format("+{} -{} bytes", version.bytes_added, version.bytes_removed);
  return version.removed_in ? fmt::format("{}, then removed in commit {}", text, *version.removed_in) : text;
}

}  // namespace xylem::tools
