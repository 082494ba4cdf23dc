// Maps a segment's file into memory, and opens it when it is first used.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "indexfmt/common_names.h"
#include "indexfmt/manifest.h"

namespace xylem::reader {

/// Bytes that stay readable while `owner` lives.
struct Mapping {
  std::string_view bytes;
  std::shared_ptr<const void> owner;
  bool is_file = false;

  Mapping slice(uint64_t offset, uint64_t size) const { return {bytes.substr(offset, size), owner, is_file}; }
};

/// Maps a file read-only; nothing if there is no such file. Throws ErrorCode::io.
std::optional<Mapping> map_file(const std::filesystem::path& path);

/// Maps part of an open file. A `size` of 0 means up to its end.
Mapping map_descriptor(int descriptor, uint64_t offset, uint64_t size);

/// A segment whose directory is read, and compared with the manifest, when it is first needed. Safe to use
/// from several threads.
class SegmentFile {
 public:
  /// Without `mapping` the file is missing, which is reported when it is needed.
  SegmentFile(std::string name, const indexfmt::SegmentInfo& info, std::optional<Mapping> mapping);

  const std::string& name() const { return name_; }
  const indexfmt::SegmentInfo& info() const { return info_; }
  const indexfmt::Coverage& coverage() const { return info_.coverage; }
  const indexfmt::Segment& segment() const;

  /// False for a segment that lies in memory.
  bool is_file() const { return !mapping_ || mapping_->is_file; }

  /// Unchecked.
  std::string_view bytes() const { return mapping_ ? mapping_->bytes : std::string_view(); }

  /// Takes the pages read so far out of the process's resident memory; they come back when they are used.
  void release_pages() const;

 private:
  std::string name_;
  indexfmt::SegmentInfo info_;
  std::optional<Mapping> mapping_;
  mutable std::mutex mutex_;
  mutable std::optional<indexfmt::Segment> segment_;
  mutable std::atomic<bool> is_open_ = false;
};

}  // namespace xylem::reader
