#include "tools/serve/live_index.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <fstream>
#include <sstream>

#include "indexfmt/manifest.h"

namespace xylem::tools::serve {
namespace {

/// Differs after any change. Two commits can share an inode, a size and a clock tick, so a folder's is its
/// manifest.
std::string stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  if (!S_ISDIR(status.st_mode)) {
    return fmt::format("{} {} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                       status.st_mtim.tv_nsec);
  }
  std::ostringstream manifest;
  manifest << std::ifstream(path / indexfmt::kManifestFile, std::ios::binary).rdbuf();
  return manifest.str();
}

}  // namespace

LiveIndex::LiveIndex(std::filesystem::path path)
    : path_(std::move(path)), stamp_(stamp_of(path_)), index_(Index::open(path_)) {}

Index LiveIndex::current() {
  const std::lock_guard lock(mutex_);
  if (std::string stamp = stamp_of(path_); stamp != stamp_) {
    index_ = Index::open(path_);
    stamp_ = std::move(stamp);
  }
  return index_;
}

}  // namespace xylem::tools::serve
