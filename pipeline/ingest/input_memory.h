// What one run of `xylem index` passes on to the next, beside the configuration. It names files of this
// machine, so a pack leaves it out.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "pipeline/commit/workspace.h"

namespace xylem::pipeline {

struct InputMemory {
  static InputMemory load(Workspace& workspace);

  /// False if the index has the same already.
  bool store(Workspace& workspace) const;

  /// `options`, with the remembered folders and catalogs if it gives none. Those that it gives take their
  /// place.
  InputOptions complete(InputOptions options, const formats::Warn& warn);

  bool operator==(const InputMemory&) const = default;

  std::vector<std::string> dtd_folders;  ///< absolute paths
  std::vector<std::string> catalogs;

  /// Files that held no record at a time when no record was missing, such as a dump's table of contents.
  std::set<std::string> side_files;

  /// Files such as `lease.docx` whose members went by their own paths.
  std::set<std::string> packages;
};

/// Gives `target` the memory of `source`, unless it has one.
void copy_input_memory(reader::Catalog& source, Workspace& target);

}  // namespace xylem::pipeline
