#include "indexfmt/manifest.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "indexfmt/codec/hash.h"

namespace xylem::indexfmt {
namespace {

constexpr std::string_view kMagic = "XYLEMIDX";
constexpr size_t kChecksumBytes = 8;

}  // namespace

std::string encode(const Manifest& manifest) {
  std::string out(kMagic);
  put_fixed(out, manifest.settings.text.format_version, 4);
  for (const uint64_t number : {manifest.head, manifest.oldest, manifest.next_file}) put_varint(out, number);
  put_string(out, encode(manifest.settings));
  put_varint(out, manifest.segments.size());
  for (const SegmentInfo& segment : manifest.segments) {
    put_varint(out, segment.file);
    put_varint(out, segment.size);
    put_fixed(out, segment.digest, 8);
    put_coverage(out, segment.coverage);
  }
  put_varint(out, manifest.tags.size());
  for (const auto& [name, commit] : manifest.tags) {
    put_string(out, name);
    put_varint(out, commit);
  }
  put_string(out, manifest.unfinished_run);
  put_fixed(out, hash(out), kChecksumBytes);
  return out;
}

Manifest read_manifest(std::string_view bytes, const std::string& file_name) {
  if (bytes.size() < kChecksumBytes) throw_damaged(file_name, "it is cut short");
  ByteReader in(bytes.substr(0, bytes.size() - kChecksumBytes), file_name.c_str());
  in.require(hash(in.rest()) == load_short(bytes.substr(in.rest().size())), "it fails its checksum");
  in.require(in.bytes(kMagic.size()) == kMagic, "it is not a manifest");
  check_format_version(in.fixed(4), file_name);

  Manifest manifest{in.varint(), in.varint(), in.varint(), read_settings(in.nested())};
  in.require(manifest.oldest > 0 && manifest.oldest - 1 <= manifest.head, "its commits are out of order");
  for (size_t i = in.count(); i > 0; --i) {
    const SegmentInfo segment{in.varint(), in.varint(), in.fixed(8), read_coverage(in)};
    in.require(segment.coverage.begin == manifest.marks(), "its segments do not join up");
    manifest.segments.push_back(segment);
  }
  for (size_t i = in.count(); i > 0; --i) {
    const std::string_view name = in.string();
    manifest.tags.emplace(name, in.varint());
  }
  manifest.unfinished_run = in.string();
  return manifest;
}

bool same_content(const Manifest& a, const Manifest& b) {
  return !a.segments.empty() &&
         std::ranges::equal(a.segments, b.segments, {}, &SegmentInfo::digest, &SegmentInfo::digest);
}

bool looks_like_manifest(std::string_view bytes) { return bytes.starts_with(kMagic); }

std::string segment_file_name(uint64_t number) { return fmt::format("{:08}.xseg", number); }

std::optional<uint64_t> segment_file_number(std::string_view file_name) {
  uint64_t number = 0;
  std::from_chars(file_name.data(), file_name.data() + file_name.size(), number);
  return segment_file_name(number) == file_name ? std::optional(number) : std::nullopt;
}

}  // namespace xylem::indexfmt
