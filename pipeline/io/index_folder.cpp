#include "pipeline/io/index_folder.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNextManifestFile = "manifest.next";
constexpr std::string_view kExportFile = "export";

std::vector<std::string> names_in(const fs::path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator it(folder, error); !error && it != fs::directory_iterator();
       it.increment(error)) {
    names.push_back(it->path().filename());
  }
  if (error && error != std::errc::no_such_file_or_directory) {
    errno = error.value();
    throw_system_error("list", folder);
  }
  return names;
}

bool names(const Manifest& manifest, uint64_t file) {
  return std::ranges::find(manifest.segments, file, &SegmentInfo::file) != manifest.segments.end();
}

}  // namespace

IndexFolder::IndexFolder(fs::path path, Mode mode, const WriterOptions& options)
    : path_(std::move(path)),
      mode_(mode),
      file_system_(options.file_system != nullptr ? *options.file_system : FileSystem::real()) {
  lock(options);
  std::optional<Manifest> manifest =
      mode == Mode::scratch ? std::nullopt : reader::read_folder_manifest(path_);
  if (manifest) {
    published_ = std::move(*manifest);
    next_file_ = published_.next_file;
    if (published_.segments.empty()) {
      // The writer that made the index may have died before its manifest, or its name, was durable.
      file_system_.sync(path_);
      file_system_.sync(folder_of(path_));
    }
    sweep();
    return;
  }
  // A manifest comes first, so that segments without one always mean damage and are never taken for litter.
  provisional_ = true;
  try {
    // It is the lock file that marks the rest as an attempt of ours, so that comes first and goes last.
    if (mode == Mode::scratch) file_system_.sync(path_);
    write_manifest(published_);
    if (mode != Mode::scratch) file_system_.sync(folder_of(path_));
    sweep();
  } catch (const Error&) {
    remove_everything();
    throw;
  }
}

void IndexFolder::lock(const WriterOptions& options) {
  std::function<void()> wait;
  if (options.wait) {
    wait = [&] {
      if (options.cancelled && options.cancelled())
        throw Error(ErrorCode::cancelled, "interrupted; nothing was changed");
    };
  }
  while (!lock_) {
    std::error_code ignored;
    if (mode_ != Mode::existing && !fs::exists(fs::symlink_status(path_, ignored))) {
      std::vector missing{path_};
      while (!fs::exists(folder_of(missing.back()), ignored)) missing.push_back(folder_of(missing.back()));
      for (; missing.size() > 1; missing.pop_back()) {
        file_system_.make_folder(missing.back());
        file_system_.sync(folder_of(missing.back()));
      }
      file_system_.make_folder(path_);
      made_folder_ = true;
    }
    check_is_ours();
    lock_ = WriterLock::acquire(path_, wait);
  }
}

void IndexFolder::check_is_ours() const {
  std::error_code ignored;
  if (!fs::is_directory(path_, ignored)) {
    reader::Store::open(path_);
    throw Error(ErrorCode::read_only,
                fmt::format("{} is a packed index, which is read-only. `xylem rebuild {} FOLDER` "
                            "makes a copy that can be changed",
                            path_.native(), path_.native()));
  }
  const std::vector<std::string> present = names_in(path_);
  const bool has_lock = std::ranges::find(present, kLockFile) != present.end();
  const auto foreign = std::ranges::find_if(present, [&](const std::string& name) {
    const bool of_an_attempt =
        mode_ == Mode::scratch && (name == kManifestFile || name == kExportFile || segment_file_number(name));
    return name != kLockFile && name != kNextManifestFile && name != "lost+found" &&
           !(has_lock && of_an_attempt);
  });
  if (mode_ != Mode::scratch && reader::read_folder_manifest(path_)) return;
  if (foreign != present.end()) {
    throw Error(
        ErrorCode::not_an_index,
        fmt::format("{} is not an index: it holds other files, such as {}. Xylem writes only into an index, "
                    "an empty folder or a new one",
                    path_.native(), *foreign));
  }
  if (mode_ == Mode::existing) reader::Store::open(path_);
}

IndexFolder::~IndexFolder() {
  try {
    if (provisional_) {
      remove_everything();
    } else if (!in_doubt_) {
      sweep();
    }
  } catch (const std::exception&) {
    // The next writer clears what is left.
  }
}

void IndexFolder::remove_everything() {
  published_.segments.clear();
  sweep();
  // The segments must be gone for good before the manifest is, or a crash would leave what looks like damage.
  file_system_.sync(path_);
  file_system_.remove(path_ / kManifestFile);
  if (mode_ == Mode::scratch) file_system_.sync(path_);
  file_system_.remove(path_ / kLockFile);
  if (made_folder_ || mode_ == Mode::scratch) file_system_.remove(path_);
}

std::unique_ptr<WritableFile> IndexFolder::create_segment(uint64_t number) {
  return file_system_.create(path_ / segment_file_name(number));
}

void IndexFolder::discard_segment(uint64_t number) {
  if (number >= published_.next_file) file_system_.remove(path_ / segment_file_name(number));
}

void IndexFolder::write_manifest(const Manifest& manifest) {
  const fs::path next = path_ / kNextManifestFile;
  write_whole(*file_system_.create(next), encode(manifest));
  file_system_.sync(next);
  in_doubt_ = true;
  file_system_.rename(next, path_ / kManifestFile);
  file_system_.sync(path_);
  in_doubt_ = false;
}

void IndexFolder::publish(Manifest manifest) {
  if (in_doubt_)
    throw Error(ErrorCode::io, fmt::format("an earlier commit to {} failed; open it again", path_.native()));
  manifest.next_file = next_file_;
  bool has_new_files = false;
  for (const SegmentInfo& segment : manifest.segments) {
    if (names(published_, segment.file)) continue;
    file_system_.sync(path_ / segment_file_name(segment.file));
    has_new_files = true;
  }
  // Nothing says that a new name reaches the disk before a later rename does.
  if (has_new_files) file_system_.sync(path_);
  const bool was_provisional = std::exchange(provisional_, mode_ == Mode::scratch);
  try {
    write_manifest(manifest);
  } catch (const Error&) {
    if (!in_doubt_) provisional_ = was_provisional;
    throw;
  }
  const Manifest replaced = std::exchange(published_, std::move(manifest));
  try {
    for (const SegmentInfo& segment : replaced.segments) {
      if (!names(published_, segment.file)) file_system_.remove(path_ / segment_file_name(segment.file));
    }
  } catch (const Error&) {
    // The commit stands, and the next writer clears what is left.
  }
}

void IndexFolder::sweep() {
  if (in_doubt_ && !provisional_) return;
  std::vector<std::string> litter = names_in(path_);
  std::erase_if(litter, [&](const std::string& name) {
    const std::optional<uint64_t> number = segment_file_number(name);
    return number ? names(published_, *number)
                  : name != kNextManifestFile && (name != kExportFile || mode_ != Mode::scratch);
  });
  // A writer that died may have renamed the manifest without syncing it, and the one before may need these
  // files.
  if (!litter.empty()) file_system_.sync(path_);
  if (std::ranges::count(litter, kNextManifestFile) > 0) file_system_.sync(folder_of(path_));
  for (const std::string& name : litter) file_system_.remove(path_ / name);
}

void IndexFolder::move_to(const fs::path& destination) {
  // If this writer dies before the new name is durable, the litter has the next one's sweep see to that.
  file_system_.create(path_ / kNextManifestFile);
  file_system_.rename(path_, destination);
  path_ = destination;
  provisional_ = false;
  file_system_.sync(folder_of(destination));
}

std::unique_ptr<WritableFile> IndexFolder::create_export() {
  return file_system_.create(path_ / kExportFile);
}

void IndexFolder::move_export_to(const fs::path& destination) {
  file_system_.sync(path_ / kExportFile);
  file_system_.rename(path_ / kExportFile, destination);
  file_system_.sync(folder_of(destination));
}

fs::path scratch_path_for(const fs::path& destination) {
  std::error_code ignored;
  if (fs::exists(fs::symlink_status(destination, ignored))) {
    throw Error(ErrorCode::io,
                fmt::format("{} exists already; remove it or choose another name", destination.native()));
  }
  return (destination.has_filename() ? destination : destination.parent_path()).native() + ".partial";
}

}  // namespace xylem::pipeline
