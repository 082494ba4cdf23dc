// An opened index: a manifest and the segments that it names, all mapped at once so that a writer may delete
// them.
#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "indexfmt/codec/search.h"
#include "reader/storage/segment_file.h"

namespace xylem::reader {

using SegmentFiles = std::vector<std::shared_ptr<const SegmentFile>>;

/// Immutable, and safe to use from several threads.
class Store {
 public:
  /// A folder or a packed file.
  static std::shared_ptr<const Store> open(const std::filesystem::path& path);
  static std::shared_ptr<const Store> open_pack(const std::string& name, const Mapping& pack);

  /// `files` has one entry for each segment of `manifest`. A writer passes the `summary` that it is
  /// extending.
  Store(std::string name, indexfmt::Manifest manifest, SegmentFiles files,
        std::shared_ptr<const PathSummary> summary = {});

  const std::string& name() const { return name_; }
  const indexfmt::Manifest& manifest() const { return manifest_; }
  const indexfmt::Settings& settings() const { return manifest_.settings; }
  const SegmentFiles& files() const { return files_; }
  const indexfmt::Coverage& coverage(size_t segment) const { return manifest_.segments[segment].coverage; }
  const indexfmt::Segment& segment(size_t index) const { return files_[index]->segment(); }

  /// The section of this name in every segment.
  std::vector<indexfmt::Region> sections(std::string_view section_name) const;

  const PathSummary& summary() const;

  /// The segment that holds `position` of the sequence that `mark` picks from Marks; `files().size()` if none
  /// does.
  template <class Mark>
  size_t segment_holding(uint64_t position, Mark mark) const {
    return indexfmt::first_where(0, files_.size(),
                                 [&](uint64_t i) { return mark(coverage(i).end) > position; });
  }
  size_t segment_holding(uint64_t position, Lane lane) const {
    return segment_holding(position, [lane](const indexfmt::Marks& marks) { return marks.tape[lane]; });
  }

  /// For what contradicts itself across sections, where no one file is to blame.
  void require(bool condition, const char* what) const {
    if (!condition) [[unlikely]] {
      indexfmt::throw_damaged(name_, what);
    }
  }

  void release_pages() const;

 private:
  std::string name_;
  indexfmt::Manifest manifest_;
  SegmentFiles files_;
  mutable std::mutex summary_mutex_;
  mutable std::shared_ptr<const PathSummary> summary_;
};

/// The manifest of a folder; nothing if the folder has none and no segment either, or does not exist.
/// Throws ErrorCode::damaged or ErrorCode::too_new.
std::optional<indexfmt::Manifest> read_folder_manifest(const std::filesystem::path& folder);

std::shared_ptr<const SegmentFile> open_segment(const std::filesystem::path& folder,
                                                const indexfmt::SegmentInfo& info);

}  // namespace xylem::reader
