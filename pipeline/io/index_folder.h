// A locked index folder, and the order of writes and syncs that makes a commit atomic and durable.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "indexfmt/common_names.h"
#include "pipeline/io/file_system.h"
#include "pipeline/io/writer_lock.h"
#include "reader/storage/store.h"
#include "xylem/writer.h"

namespace xylem::pipeline {

class IndexFolder {
 public:
  enum class Mode {
    existing,
    existing_or_new,
    scratch,  ///< new, and emptied if an earlier attempt left it behind; removed unless `move_to` succeeds
  };

  /// Takes the lock and clears what a dead writer left. It touches no folder that holds anything but an
  /// index.
  IndexFolder(std::filesystem::path path, Mode mode, const WriterOptions& options);
  IndexFolder(const IndexFolder&) = delete;
  IndexFolder& operator=(const IndexFolder&) = delete;

  /// Removes all that was not published, and a new index of which nothing was.
  ~IndexFolder();

  const std::filesystem::path& path() const { return path_; }
  FileSystem& file_system() const { return file_system_; }
  const indexfmt::Manifest& published() const { return published_; }

  /// A number that no segment has had. For one thread at a time.
  uint64_t take_file_number() { return next_file_++; }

  /// Several threads may create and discard segments at once, but not during `publish` or `sweep`.
  std::unique_ptr<WritableFile> create_segment(uint64_t number);

  /// Deletes a segment at once if no reader can know of it.
  void discard_segment(uint64_t number);

  /// Makes the new segments durable, then the manifest, and then deletes the segments that it no longer
  /// names.
  void publish(indexfmt::Manifest manifest);

  /// Deletes all that the published manifest does not name.
  void sweep();

  /// Gives a scratch folder its final name.
  void move_to(const std::filesystem::path& destination);

  /// For when the result of a scratch folder is one file, which is written here and then moved out.
  std::unique_ptr<WritableFile> create_export();
  void move_export_to(const std::filesystem::path& destination);

 private:
  void lock(const WriterOptions& options);
  void check_is_ours() const;
  void write_manifest(const indexfmt::Manifest& manifest);
  void remove_everything();

  std::filesystem::path path_;
  Mode mode_;
  FileSystem& file_system_;
  std::unique_ptr<WriterLock> lock_;
  indexfmt::Manifest published_;
  uint64_t next_file_ = 1;
  bool made_folder_ = false;
  bool provisional_ = false;  // a new index, to be removed again unless something is published
  bool in_doubt_ = false;     // a failure left it unknown which manifest would survive a crash
};

/// Refuses a path that exists, and gives the scratch folder in which to build it.
std::filesystem::path scratch_path_for(const std::filesystem::path& destination);

}  // namespace xylem::pipeline
