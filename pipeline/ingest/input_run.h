// Drives a FragmentSource into an Ingest: progress, commits along the way, and going on where a killed run
// stopped.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "pipeline/commit/workspace.h"

namespace xylem::pipeline {

struct InputOutcome {
  InputReport report;
  bool changed = false;        ///< something is left to commit
  bool remembers = false;      ///< the InputMemory has changed, which needs no commit
  bool found_nothing = false;  ///< there was input, but no document in it, perhaps because of the settings
};

/// `commit` makes a commit of what the workspace has so far.
InputOutcome add_files(Workspace& workspace, const std::vector<std::filesystem::path>& inputs,
                       const InputOptions& options, const std::function<void()>& commit);

InputOutcome add_bytes(Workspace& workspace, const std::string& name, std::string bytes,
                       const InputOptions& options, const std::function<void()>& commit);

}  // namespace xylem::pipeline
