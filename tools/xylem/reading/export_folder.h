// The folder that `xylem export` writes into.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <set>
#include <string_view>
#include <utility>

#include "formats/output/descriptor.h"
#include "xylem/node.h"

namespace xylem::tools {

/// A folder that documents are written into under their names. No name, and no link that is there already,
/// leads a file out of it.
class ExportFolder {
 public:
  explicit ExportFolder(std::filesystem::path path);

  /// A name that cannot be a path below the folder, or that leads to a file which was just written, gets a
  /// flat file name, with a warning.
  void write(std::string_view name, const std::function<void(const Output&)>& content);

 private:
  formats::Descriptor create(std::string_view name) const;

  std::filesystem::path path_;
  formats::Descriptor folder_;
  std::set<std::pair<dev_t, ino_t>> written_;  // where letter case does not count, two names may be one file
};

}  // namespace xylem::tools
