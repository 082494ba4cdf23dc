#include "pipeline/io/file_system.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "formats/output/descriptor.h"
#include "xylem/error.h"

namespace xylem::pipeline {

using formats::Descriptor;
namespace {

class PosixFile : public WritableFile {
 public:
  explicit PosixFile(const std::filesystem::path& path)
      : path_(path),
        descriptor_(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666)) {
    if (!descriptor_.valid()) throw_system_error("create", path);
  }

  void append(std::string_view bytes) override {
    if (!formats::write_all(descriptor_.get(), bytes)) throw_system_error("write", path_);
    size_ += static_cast<off_t>(bytes.size());
    // The disk can work while we compute, which leaves little for the sync at the end.
    if (size_ - handed_over_ >= kWriteBehindBytes) {
      sync_file_range(descriptor_.get(), handed_over_, size_ - handed_over_, SYNC_FILE_RANGE_WRITE);
      handed_over_ = size_;
    }
  }

  void close() override {
    if (!descriptor_.close()) throw_system_error("write", path_);
  }

 private:
  static constexpr off_t kWriteBehindBytes = off_t{4} << 20;

  std::filesystem::path path_;
  Descriptor descriptor_;
  off_t size_ = 0;
  off_t handed_over_ = 0;
};

class PosixFileSystem : public FileSystem {
 public:
  std::unique_ptr<WritableFile> create(const Path& file) override {
    return std::make_unique<PosixFile>(file);
  }

  void make_folder(const Path& folder) override {
    if (mkdir(folder.c_str(), 0777) != 0 && errno != EEXIST) throw_system_error("create the folder", folder);
  }

  void sync(const Path& path) override {
    const Descriptor descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!descriptor.valid() && errno == EACCES && std::filesystem::is_directory(path)) {
      // A folder that may be entered but not read cannot be synced alone. If it may not be written to either,
      // nothing of ours is new in it.
      if (access(path.c_str(), W_OK) == 0) ::sync();
      return;
    }
    if (!descriptor.valid() || fsync(descriptor.get()) != 0) throw_system_error("sync", path);
  }

  void rename(const Path& from, const Path& to) override {
    if (std::rename(from.c_str(), to.c_str()) != 0) throw_system_error("put in place", to);
  }

  void remove(const Path& path) override {
    if (std::remove(path.c_str()) != 0 && errno != ENOENT) throw_system_error("remove", path);
  }
};

}  // namespace

FileSystem& FileSystem::real() {
  static PosixFileSystem instance;
  return instance;
}

void throw_system_error(std::string_view action, const std::filesystem::path& path) {
  const int number = errno;
  const char* remedy = number == ENOSPC || number == EDQUOT ? ". Free some space and run the command again"
                       : number == EACCES || number == EROFS
                           ? ". Writing needs a folder that you may write to"
                           : "";
  throw Error(ErrorCode::io,
              fmt::format("cannot {} {}: {}{}", action, path.native(), std::strerror(number), remedy));
}

std::filesystem::path folder_of(const std::filesystem::path& path) {
  const std::filesystem::path parent = (path.has_filename() ? path : path.parent_path()).parent_path();
  return parent.empty() ? "." : parent;
}

}  // namespace xylem::pipeline
