#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "formats/output/descriptor.h"
#include "xylem/node.h"

namespace xylem::tools {

/// A folder that documents are written into under their names. No name, and no link that is there already,
/// leads a file out of it.
class ExportFolder {
 public:
  explicit ExportFolder(std::filesystem::path path);

  /// A name that cannot be a path below the folder gets a flat file name, with a warning.
  void write(std::string_view name, const std::function<void(const Output&)>& content) const;

 private:
  formats::Descriptor create(std::string_view name) const;

  std::filesystem::path path_;
  formats::Descriptor folder_;
};

}  // namespace xylem::tools
