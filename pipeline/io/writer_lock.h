// The lock that gives an index one writer at a time. Readers take none.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

namespace xylem::pipeline {

inline constexpr std::string_view kLockFile = "xylem.lock";

/// Excludes other writers of a folder, in this process and in others. The system drops it when the process
/// ends.
class WriterLock {
 public:
  /// Null if the folder is gone. While another holds the lock, calls `wait` between tries; without `wait`,
  /// throws ErrorCode::locked and names the holder.
  static std::unique_ptr<WriterLock> acquire(const std::filesystem::path& folder,
                                             const std::function<void()>& wait);

  virtual ~WriterLock() = default;
};

}  // namespace xylem::pipeline
