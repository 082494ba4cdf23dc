// The manifest: the one mutable file of an index, replaced whole by each commit. It names the segments.
//
//   manifest := magic:8 version:u32 body checksum:u64
//   pack     := magic:8 (segment padding)* manifest manifest_size:u64      segments start on pages
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/segment/segment.h"
#include "indexfmt/settings.h"

namespace xylem::indexfmt {

inline constexpr std::string_view kManifestFile = "manifest";
inline constexpr std::string_view kPackMagic = "XYLEMPAK";

struct SegmentInfo {
  uint64_t file = 0;
  uint64_t size = 0;
  uint64_t digest = 0;
  Coverage coverage;
};

struct Manifest {
  CommitNumber head = 0;
  CommitNumber oldest = 1;  ///< earlier commits were dropped
  uint64_t next_file = 1;
  Settings settings;
  std::vector<SegmentInfo> segments;  ///< in tape order, each beginning where the one before ends
  std::map<std::string, CommitNumber, std::less<>> tags;
  std::string unfinished_run;  ///< how far a run that commits as it goes had got; only the writer reads it

  Marks marks() const { return segments.empty() ? Marks{} : segments.back().coverage.end; }
};

std::string encode(const Manifest& manifest);

/// Throws ErrorCode::damaged or ErrorCode::too_new.
Manifest read_manifest(std::string_view bytes, const std::string& file_name);

/// Whether two indexes, neither empty, consist of the same segments.
bool same_content(const Manifest& a, const Manifest& b);

/// Whether the bytes begin as a manifest does, be it damaged or not.
bool looks_like_manifest(std::string_view bytes);

std::string segment_file_name(uint64_t number);
std::optional<uint64_t> segment_file_number(std::string_view file_name);

/// Where a segment or the manifest starts in a pack, after what ends at `offset`.
constexpr uint64_t pack_aligned(uint64_t offset) { return divide_up(offset, kPageSize) * kPageSize; }

}  // namespace xylem::indexfmt
