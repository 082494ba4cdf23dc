// What can be done for a segment that does not open or fails a checksum.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace xylem::indexfmt {

struct SegmentLayout {
  uint64_t directory_offset = 0;
  uint64_t body_size = 0;          ///< where the page checksums begin
  std::optional<uint64_t> digest;  ///< if the footer is there
};

/// From the footer, or else from a search for the directory. `bytes` may be cut short or go on past the
/// segment.
std::optional<SegmentLayout> find_layout(std::string_view bytes);

std::string page_checksums(std::string_view body);

/// What follows the body of a segment: `checksums` and a footer.
std::string segment_tail(const SegmentLayout& layout, std::string checksums);

/// Tries each bit in turn, and leaves flipped the one that makes `is_right` true.
bool mend_one_bit(std::span<char> bytes, const std::function<bool()>& is_right);

/// Decompresses the source blocks at the front of a segment that has no directory, as far as they go.
void carve_source(std::string_view bytes, const std::function<void(std::string_view)>& sink);

}  // namespace xylem::indexfmt
