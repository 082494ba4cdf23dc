// Makes a sound index of what can still be read of a damaged one.
//
// The files are mended as far as they can be (damaged.h). Then the commits before the first lost segment are
// replayed, without the documents that fail verification. One more commit brings those documents, and all
// that came later, to their newest readable version (recovery.h). The dictionaries are never read: they are
// made anew.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "xylem/writer.h"

namespace xylem::pipeline {

/// In the new index's folder: text that could be read but makes no document.
inline constexpr std::string_view kLooseTextFile = "lost+found";

struct SalvageListener {
  std::function<void(const std::string&)> mended;  ///< damage that cost nothing
  std::function<void(const std::string&)> lost;
};

struct SalvageReport {
  uint64_t documents = 0;  ///< present in the new index
  uint64_t commits = 0;    ///< that were kept, under their own numbers
  uint64_t losses = 0;
  uint64_t loose_bytes = 0;
};

/// Only reads `index`, which is a folder or a pack. `out` must not exist, and appears whole or not at all.
SalvageReport salvage(const std::filesystem::path& index, const std::filesystem::path& out,
                      const WriterOptions& options = {}, const SalvageListener& listener = {});

}  // namespace xylem::pipeline
