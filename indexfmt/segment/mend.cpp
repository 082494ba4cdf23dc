#include "indexfmt/segment/mend.h"

#include <zstd.h>

#include <algorithm>

#include "indexfmt/codec/hash.h"
#include "indexfmt/segment/segment.h"
#include "xylem/error.h"

namespace xylem::indexfmt {
namespace {

constexpr size_t kMagicBytes = 8;
constexpr size_t kMostDirectoryBytes = 512;

std::optional<SegmentLayout> layout_in_footer(std::string_view bytes) {
  if (bytes.size() < kFooterBytes) return std::nullopt;
  const std::string_view footer = bytes.substr(bytes.size() - kFooterBytes);
  ByteReader in(footer, "");
  const SegmentLayout layout{in.fixed(8), in.fixed(8), in.fixed(8)};
  const bool is_sound = load_short(footer.substr(kFooterBytes - 4)) ==
                        static_cast<uint32_t>(hash(footer.substr(0, kFooterBytes - 4)));
  const bool fits =
      layout.directory_offset < layout.body_size && layout.body_size <= bytes.size() - kFooterBytes;
  return is_sound && fits ? std::optional(layout) : std::nullopt;
}

/// A directory is known by its sections, which ascend and end just where it begins.
std::optional<SegmentLayout> directory_at(std::string_view bytes, uint64_t offset) {
  try {
    ByteReader in(bytes.substr(offset), "");
    read_coverage(in);
    uint64_t end = kMagicBytes;
    for (size_t i = in.count(); i > 0; --i) {
      in.string();
      const uint64_t begin = in.varint();
      if (begin < end || begin - end >= kPageSize) return std::nullopt;
      end = begin + in.varint();
    }
    if (end == offset) return SegmentLayout{offset, bytes.size() - in.rest().size()};
  } catch (const Error&) {
    // These bytes are something else.
  }
  return std::nullopt;
}

}  // namespace

std::optional<SegmentLayout> find_layout(std::string_view bytes) {
  if (const std::optional<SegmentLayout> layout = layout_in_footer(bytes)) return layout;
  // Every directory has one of these names, and after it come only the checksums, or in a pack the manifest.
  const size_t floor = bytes.size() - std::min(bytes.size(), bytes.size() / 512 + 64 * kPageSize);
  for (const std::string_view name : {section::kCatalog, section::kSourceDirectory}) {
    for (size_t at = bytes.rfind(name); at != std::string_view::npos && at > floor;
         at = bytes.rfind(name, at - 1)) {
      for (size_t offset = at; offset > kMagicBytes && at - offset < kMostDirectoryBytes; --offset) {
        if (const std::optional<SegmentLayout> layout = directory_at(bytes, offset)) return layout;
      }
    }
  }
  return std::nullopt;
}

std::string page_checksums(std::string_view body) {
  std::string checksums;
  for (uint64_t page = 0; page * kPageSize < body.size(); ++page) {
    put_fixed(checksums, page_checksum(body.substr(page * kPageSize, kPageSize), page), 4);
  }
  return checksums;
}

std::string segment_tail(const SegmentLayout& layout, std::string checksums) {
  std::string footer;
  for (const uint64_t field : {layout.directory_offset, layout.body_size, hash(checksums)})
    put_fixed(footer, field, 8);
  put_fixed(footer, kFormatVersion, 4);
  put_fixed(footer, hash(footer), 4);
  return std::move(checksums) + footer;
}

bool mend_one_bit(std::span<char> bytes, const std::function<bool()>& is_right) {
  for (char& byte : bytes) {
    const char found = byte;
    for (unsigned bit = 0; bit < 8; ++bit) {
      byte = static_cast<char>(found ^ 1 << bit);
      if (is_right()) return true;
    }
    byte = found;
  }
  return false;
}

void carve_source(std::string_view bytes, const std::function<void(std::string_view)>& sink) {
  // The source is the first section: right after the magic, or on the next page.
  bytes.remove_prefix(std::min(bytes.size(), bytes.find_first_not_of('\0', kMagicBytes)));
  std::string block(kSourceBlockBytes, '\0');
  while (!bytes.empty()) {
    const size_t frame = ZSTD_findFrameCompressedSize(bytes.data(), bytes.size());
    if (ZSTD_isError(frame) != 0) return;
    const size_t size = ZSTD_decompress(block.data(), block.size(), bytes.data(), frame);
    if (ZSTD_isError(size) != 0) return;
    sink(std::string_view(block).substr(0, size));
    bytes.remove_prefix(frame);
  }
}

}  // namespace xylem::indexfmt
