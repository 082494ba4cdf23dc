// The one seam through which an index is written. Tests put another implementation here to fail calls and to
// cut the power. Failures are ErrorCode::io.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace xylem::pipeline {

/// Nothing in it is durable until FileSystem::sync.
class WritableFile {
 public:
  virtual ~WritableFile() = default;
  virtual void append(std::string_view bytes) = 0;

  /// A write may fail as late as this. A file that is dropped without it is not to be used.
  virtual void close() = 0;
};

inline void write_whole(WritableFile& file, std::string_view bytes) {
  file.append(bytes);
  file.close();
}

/// Called from several threads.
class FileSystem {
 public:
  using Path = std::filesystem::path;

  virtual ~FileSystem() = default;

  /// Empties a file that is there already.
  virtual std::unique_ptr<WritableFile> create(const Path& file) = 0;
  virtual void make_folder(const Path& folder) = 0;

  /// Makes a file's content durable, or a folder's list of names.
  virtual void sync(const Path& path) = 0;

  virtual void rename(const Path& from, const Path& to) = 0;

  /// A file or an empty folder. One that is not there is no error.
  virtual void remove(const Path& path) = 0;

  static FileSystem& real();
};

/// Throws ErrorCode::io for `errno`.
[[noreturn]] void throw_system_error(std::string_view action, const std::filesystem::path& path);

/// The folder that lists `path`.
std::filesystem::path folder_of(const std::filesystem::path& path);

}  // namespace xylem::pipeline
