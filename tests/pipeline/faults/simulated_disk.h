// A file system that does the real work, and keeps a model of what a power cut could leave of it.
//
// The model promises no more than POSIX does. Content that was not synced may be there, missing, cut or
// zeroed. Of a folder's changes since its last sync any subset may be there, though a rename within a folder
// is all or nothing.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "pipeline/io/file_system.h"

namespace xylem::test {

/// Contents by relative path; a folder has none.
using Image = std::map<std::string, std::optional<std::string>>;

Image read_image(const std::filesystem::path& root);

/// Replaces all that is under `root`.
void write_image(const Image& image, const std::filesystem::path& root);

/// For one thread.
class SimulatedDisk : public pipeline::FileSystem {
 public:
  /// What is under `root` now counts as durable.
  explicit SimulatedDisk(Path root);

  /// Called before each call, which fails if it returns false. A failed write leaves half of its bytes.
  std::function<bool(size_t call)> before_call;

  /// The sync with this number, counted from 0, does nothing.
  std::optional<size_t> skipped_sync;

  size_t calls() const { return calls_; }
  size_t syncs() const { return syncs_; }

  /// What a power cut now could leave: all of it where that is little, and else a sample.
  std::set<Image> crash_images();

  std::unique_ptr<pipeline::WritableFile> create(const Path& file) override;
  void make_folder(const Path& folder) override;
  void sync(const Path& path) override;
  void rename(const Path& from, const Path& to) override;
  void remove(const Path& path) override;

 private:
  class File;
  static constexpr size_t kNone = SIZE_MAX;
  using Names = std::map<std::string, size_t>;  // to an inode, or in a change to kNone
  enum class Unsynced { kept, dropped, torn, zeroed };

  struct Inode {
    bool is_folder = false;
    std::string content;
    size_t synced_size = 0;
    Names names;
    Names synced_names;
    std::vector<Names> changes;
  };

  bool admit();
  void admit_or_throw(const Path& path);
  size_t find(const Path& path) const;
  size_t add(const Path& path, bool is_folder);
  void change(const Path& folder, const Names& change);
  void settle(size_t inode);
  void draw(size_t folder, const std::string& prefix, Unsynced fate, uint64_t& kept_changes,
            Image& image) const;

  Path root_;
  std::vector<Inode> inodes_;
  size_t calls_ = 0;
  size_t syncs_ = 0;
  std::mt19937_64 random_;
};

}  // namespace xylem::test
