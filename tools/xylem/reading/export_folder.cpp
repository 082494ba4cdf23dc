#include "tools/xylem/reading/export_folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <climits>

#include "indexfmt/codec/hash.h"
#include "indexfmt/manifest.h"
#include "pipeline/io/file_system.h"
#include "pipeline/io/writer_lock.h"
#include "tools/common/console.h"
#include "xylem/error.h"

namespace xylem::tools {
namespace {

using formats::Descriptor;

constexpr int kFolderFlags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;

bool is_plain_step(std::string_view step) {
  return !step.empty() && step != "." && step != ".." && step.size() <= NAME_MAX &&
         step.find('\0') == std::string_view::npos;
}

/// The hash keeps different names apart.
std::string flat_name(std::string_view name) {
  std::string flat(name.substr(0, 100));
  std::ranges::replace_if(
      flat, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
  return fmt::format("{}~{:016x}.xml", flat, indexfmt::hash(name));
}

}  // namespace

ExportFolder::ExportFolder(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code ignored;
  if (std::filesystem::exists(path_ / pipeline::kLockFile, ignored) &&
      std::filesystem::exists(path_ / indexfmt::kManifestFile, ignored)) {
    throw Error(ErrorCode::usage, fmt::format("{} is an index; export into another folder", path_.native()));
  }
  std::filesystem::create_directories(path_, ignored);
  folder_ = Descriptor(open(path_.c_str(), kFolderFlags));
  if (!folder_.valid()) pipeline::throw_system_error("write into", path_);
}

/// Invalid if the name is no plain path, or something that is not a folder, or a file of this export, stands
/// in its way.
Descriptor ExportFolder::create(std::string_view name) const {
  Descriptor folder(dup(folder_.get()));
  for (std::string_view rest = name;;) {
    const std::string step(rest.substr(0, rest.find('/')));
    if (!is_plain_step(step)) return Descriptor();
    const bool is_last = step.size() == rest.size();
    struct stat status {};
    if (is_last && fstatat(folder.get(), step.c_str(), &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        written_.contains({status.st_dev, status.st_ino})) {
      errno = EEXIST;
      return Descriptor();
    }
    is_last ? unlinkat(folder.get(), step.c_str(), 0) : mkdirat(folder.get(), step.c_str(), 0777);
    Descriptor next(openat(folder.get(), step.c_str(),
                           O_NOFOLLOW | (is_last ? O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC : kFolderFlags),
                           0666));
    if (!next.valid() && errno != ENOTDIR && errno != ELOOP && errno != EEXIST)
      pipeline::throw_system_error("create", path_ / name);
    if (is_last || !next.valid()) return next;
    folder = std::move(next);
    rest.remove_prefix(step.size() + 1);
  }
}

void ExportFolder::write(std::string_view name, const std::function<void(const Output&)>& content) {
  std::string file_name(name);
  Descriptor file = create(name);
  if (!file.valid()) {
    file = create(file_name = flat_name(name));
    if (!file.valid()) pipeline::throw_system_error("create", path_ / file_name);
    warn(fmt::format("'{}' cannot be a path in {}, so it is written as {}", name, path_.native(), file_name));
  }
  content([&](std::string_view bytes) {
    if (!formats::write_all(file.get(), bytes)) pipeline::throw_system_error("write", path_ / file_name);
  });
  struct stat status {};
  if (fstat(file.get(), &status) != 0 || !file.close())
    pipeline::throw_system_error("write", path_ / file_name);
  written_.emplace(status.st_dev, status.st_ino);
}

}  // namespace xylem::tools
