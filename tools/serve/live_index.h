#pragma once

#include <filesystem>
#include <mutex>
#include <string>

#include "xylem/index.h"

namespace xylem::tools::serve {

/// An index that is opened again whenever a writer has changed it. Safe to share between threads.
class LiveIndex {
 public:
  explicit LiveIndex(std::filesystem::path path);

  /// Holds every commit that ended before the call. An earlier one stays mapped only while somebody reads it.
  Index current();

 private:
  std::filesystem::path path_;
  std::mutex mutex_;
  std::string stamp_;  // taken before `index_` was opened, so that no change falls between them
  Index index_;
};

}  // namespace xylem::tools::serve
