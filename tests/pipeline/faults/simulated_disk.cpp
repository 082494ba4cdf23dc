#include "tests/pipeline/faults/simulated_disk.h"

#include <algorithm>
#include <cerrno>
#include <fstream>

#include "pipeline/io/writer_lock.h"
#include "tests/support/scratch.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

namespace fs = std::filesystem;

constexpr size_t kExhaustiveChanges = 6;

pipeline::FileSystem& quick() { return *TestIndex::options().file_system; }

void apply_change(const std::map<std::string, size_t>& change, std::map<std::string, size_t>& names) {
  for (const auto& [name, inode] : change) {
    names.erase(name);
    if (inode != SIZE_MAX) names.emplace(name, inode);
  }
}

}  // namespace

Image read_image(const fs::path& root) {
  Image image;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
    image[entry.path().lexically_relative(root)] =
        entry.is_directory() ? std::nullopt : std::optional(read_file(entry));
  }
  return image;
}

void write_image(const Image& image, const fs::path& root) {
  fs::remove_all(root);
  fs::create_directories(root);
  for (const auto& [name, content] : image) {
    if (content) {
      std::ofstream(root / name, std::ios::binary) << *content;
    } else {
      fs::create_directory(root / name);
    }
  }
}

class SimulatedDisk::File : public pipeline::WritableFile {
 public:
  File(SimulatedDisk& disk, const Path& path)
      : disk_(disk), path_(path), real_(quick().create(path)), inode_(disk.add(path, false)) {}

  void append(std::string_view bytes) override {
    const bool fails = !disk_.admit();
    if (fails) bytes.remove_suffix(bytes.size() / 2);
    real_->append(bytes);
    disk_.inodes_[inode_].content.append(bytes);
    errno = ENOSPC;
    if (fails) pipeline::throw_system_error("write", path_);
  }

  void close() override {
    const bool fails = !disk_.admit();
    real_->close();
    errno = EIO;
    if (fails) pipeline::throw_system_error("write", path_);
  }

 private:
  SimulatedDisk& disk_;
  Path path_;
  std::unique_ptr<pipeline::WritableFile> real_;
  size_t inode_;
};

SimulatedDisk::SimulatedDisk(Path root) : root_(std::move(root)), inodes_{{true}}, random_(seed()) {
  for (const auto& [name, content] : read_image(root_)) {
    const size_t inode = add(root_ / name, !content);
    inodes_[inode].content = content.value_or("");
  }
  for (size_t inode = 0; inode < inodes_.size(); ++inode) settle(inode);
}

bool SimulatedDisk::admit() {
  // The lock file is the one thing that a writer makes without asking its file system.
  for (const auto& [name, inode] : Names(inodes_[0].names)) {
    const Path lock = root_ / name / pipeline::kLockFile;
    if (inodes_[inode].is_folder && find(lock) == kNone && fs::exists(lock)) add(lock, false);
  }
  const size_t call = calls_++;
  return !before_call || before_call(call);
}

void SimulatedDisk::admit_or_throw(const Path& path) {
  if (admit()) return;
  errno = EIO;
  pipeline::throw_system_error("change", path);
}

size_t SimulatedDisk::find(const Path& path) const {
  size_t inode = 0;
  for (const Path& step : path.lexically_relative(root_)) {
    if (step == ".") continue;
    const auto found = inodes_[inode].names.find(step);
    if (found == inodes_[inode].names.end()) return kNone;
    inode = found->second;
  }
  return inode;
}

size_t SimulatedDisk::add(const Path& path, bool is_folder) {
  inodes_.push_back({is_folder});
  change(path.parent_path(), {{path.filename(), inodes_.size() - 1}});
  return inodes_.size() - 1;
}

void SimulatedDisk::change(const Path& folder, const Names& change) {
  Inode& inode = inodes_.at(find(folder));
  apply_change(change, inode.names);
  inode.changes.push_back(change);
}

void SimulatedDisk::settle(size_t inode) {
  Inode& node = inodes_.at(inode);
  node.synced_size = node.content.size();
  node.synced_names = node.names;
  node.changes.clear();
}

std::unique_ptr<pipeline::WritableFile> SimulatedDisk::create(const Path& file) {
  admit_or_throw(file);
  // Writing over a file in place harms it at once, whatever becomes of the new content.
  if (const size_t old = find(file); old != kNone) inodes_[old] = {};
  return std::make_unique<File>(*this, file);
}

void SimulatedDisk::make_folder(const Path& folder) {
  admit_or_throw(folder);
  quick().make_folder(folder);
  if (find(folder) == kNone) add(folder, true);
}

void SimulatedDisk::sync(const Path& path) {
  admit_or_throw(path);
  if (syncs_++ != skipped_sync) settle(find(path));
}

void SimulatedDisk::rename(const Path& from, const Path& to) {
  admit_or_throw(to);
  quick().rename(from, to);
  const size_t inode = find(from);
  if (from.parent_path() == to.parent_path()) {
    return change(to.parent_path(), {{from.filename(), kNone}, {to.filename(), inode}});
  }
  change(from.parent_path(), {{from.filename(), kNone}});
  change(to.parent_path(), {{to.filename(), inode}});
}

void SimulatedDisk::remove(const Path& path) {
  admit_or_throw(path);
  quick().remove(path);
  if (find(path) != kNone) change(path.parent_path(), {{path.filename(), kNone}});
}

void SimulatedDisk::draw(size_t folder, const std::string& prefix, Unsynced fate, uint64_t& kept_changes,
                         Image& image) const {
  Names names = inodes_[folder].synced_names;
  for (const Names& pending : inodes_[folder].changes) {
    if ((kept_changes & 1) != 0) apply_change(pending, names);
    kept_changes >>= 1;
  }
  for (const auto& [name, inode] : names) {
    const Inode& node = inodes_[inode];
    std::optional<std::string>& content = image[prefix + name];
    if (node.is_folder) {
      draw(inode, prefix + name + '/', fate, kept_changes, image);
      continue;
    }
    const size_t size = node.content.size();
    const size_t torn = (node.synced_size + size) / 2;
    content = node.content.substr(0, fate == Unsynced::kept      ? size
                                     : fate == Unsynced::dropped ? node.synced_size
                                                                 : torn);
    if (fate == Unsynced::zeroed) content->resize(size);
  }
}

std::set<Image> SimulatedDisk::crash_images() {
  size_t changes = 0;
  for (const Inode& inode : inodes_) changes += inode.changes.size();
  std::set<Image> images;
  for (uint64_t subset = 0; subset < uint64_t{1} << std::min(changes, kExhaustiveChanges); ++subset) {
    const uint64_t chosen = changes <= kExhaustiveChanges || subset == 0 ? subset : random_();
    for (const Unsynced fate : {Unsynced::kept, Unsynced::dropped, Unsynced::torn, Unsynced::zeroed}) {
      Image image;
      uint64_t kept_changes = chosen;
      draw(0, "", fate, kept_changes, image);
      images.insert(std::move(image));
    }
  }
  return images;
}

}  // namespace xylem::test
