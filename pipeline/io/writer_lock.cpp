#include "pipeline/io/writer_lock.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <array>
#include <boost/interprocess/sync/file_lock.hpp>
#include <cerrno>
#include <mutex>
#include <optional>
#include <set>
#include <thread>

#include "formats/output/descriptor.h"
#include "pipeline/io/file_system.h"
#include "xylem/error.h"

namespace xylem::pipeline {

using formats::Descriptor;
namespace {

namespace fs = std::filesystem;
using FileId = std::pair<dev_t, ino_t>;

std::optional<FileId> id_of(const fs::path& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::optional(FileId{status.st_dev, status.st_ino})
                                          : std::nullopt;
}

/// The system's lock belongs to the process, and closing any descriptor of the file drops it. So a thread
/// first claims the folder here, and only the one that succeeds opens the file.
class FolderClaim {
 public:
  explicit FolderClaim(FileId folder) : folder_(folder) {
    const std::lock_guard guard(mutex);
    held_ = claimed.insert(folder).second;
  }
  FolderClaim(const FolderClaim&) = delete;
  FolderClaim& operator=(const FolderClaim&) = delete;
  ~FolderClaim() {
    const std::lock_guard guard(mutex);
    if (held_) claimed.erase(folder_);
  }

  bool held() const { return held_; }

 private:
  static inline std::mutex mutex;
  static inline std::set<FileId> claimed;

  FileId folder_;
  bool held_;
};

class FileLock : public WriterLock {
 public:
  enum class Outcome { acquired, busy, gone };

  explicit FileLock(FileId folder) : claim_(folder) {}
  ~FileLock() override {
    if (!locked_) return;
    std::ignore = ftruncate(file_.get(), 0);
    flock(folder_.get(), LOCK_UN);  // a forked child may share the descriptor
  }

  Outcome try_lock(const fs::path& path) {
    if (!claim_.held()) return Outcome::busy;
    file_ = Descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666));
    if (!file_.valid() && errno == ENOENT) return Outcome::gone;
    if (!file_.valid()) throw_system_error("lock", path);
    try {
      lock_ = boost::interprocess::file_lock(path.c_str());
      if (!lock_.try_lock()) return Outcome::busy;
    } catch (const boost::interprocess::interprocess_exception& error) {
      errno = error.get_native_error();
      if (errno == ENOENT) return Outcome::gone;
      throw_system_error("lock", path);
    }
    // A writer whose first run fails removes the file, and a lock on that one would exclude nobody.
    struct stat status {};
    if (fstat(file_.get(), &status) != 0 || status.st_nlink == 0) return Outcome::gone;
    // People delete lock files that look stale, so the folder is locked too, where the file system can.
    folder_ = Descriptor(open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (flock(folder_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return Outcome::busy;
    locked_ = true;
    sign();
    return Outcome::acquired;
  }

  std::string holder() const {
    if (!claim_.held()) return "another writer in this process";
    std::array<char, 256> text{};
    const ssize_t size = pread(file_.get(), text.data(), text.size(), 0);
    return size > 0 ? std::string(text.data(), static_cast<size_t>(size)) : "another process";
  }

 private:
  /// Only a courtesy to those who find it locked, so a failure is no error.
  void sign() const {
    std::array<char, 64> host{};
    gethostname(host.data(), host.size() - 1);
    const std::string text = fmt::format("process {} on {}", getpid(), host.data());
    if (ftruncate(file_.get(), 0) == 0) std::ignore = pwrite(file_.get(), text.data(), text.size(), 0);
  }

  FolderClaim claim_;
  Descriptor file_;
  boost::interprocess::file_lock lock_;
  Descriptor folder_;  // last, so that it is released before the next writer can get the file
  bool locked_ = false;
};

}  // namespace

std::unique_ptr<WriterLock> WriterLock::acquire(const fs::path& folder, const std::function<void()>& wait) {
  while (const std::optional<FileId> id = id_of(folder)) {
    auto lock = std::make_unique<FileLock>(*id);
    const FileLock::Outcome outcome = lock->try_lock(folder / kLockFile);
    if (outcome == FileLock::Outcome::acquired) return lock;
    if (outcome == FileLock::Outcome::gone) break;
    if (!wait) {
      throw Error(ErrorCode::locked,
                  fmt::format("{} is locked by {}, which is writing to it. Try again later, or "
                              "queue with --wait",
                              folder.native(), lock->holder()));
    }
    lock.reset();
    wait();
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return nullptr;
}

}  // namespace xylem::pipeline
