#include "indexfmt/segment/segment.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "indexfmt/codec/hash.h"
#include "xylem/error.h"

namespace xylem::indexfmt {
namespace {

constexpr std::string_view kMagic = "XYLEMSEG";

// Larger sections start on a page, so that a tree page is one checksummed page. For smaller ones, which are
// what an edit writes, the padding would cost more than it saves.
constexpr size_t kAlignedSection = 16 * kPageSize;

// No real index comes near this, and below it no sum of offsets wraps around.
constexpr uint64_t kMaxOffset = uint64_t{1} << 55;

void put_marks(std::string& out, const Marks& marks) {
  put_offsets(out, marks.tape);
  put_varint(out, marks.documents);
  put_varint(out, marks.piece_bytes);
  for (const uint32_t size : {marks.summary.names, marks.summary.symbols, marks.summary.paths})
    put_varint(out, size);
}

Marks read_marks(ByteReader& in) {
  return {read_offsets(in), in.varint(), in.varint(), {in.varint32(), in.varint32(), in.varint32()}};
}

}  // namespace

void check_format_version(uint64_t version, std::string_view file) {
  if (version <= kFormatVersion) return;
  throw Error(
      ErrorCode::too_new,
      fmt::format("{} is too new: it has format version {}, and this Xylem reads up to {}. Upgrade Xylem",
                  file, version, kFormatVersion));
}

std::string_view section::of(Dictionary dictionary) {
  return dictionary == Dictionary::words    ? "words"
         : dictionary == Dictionary::values ? "values"
                                            : "structure";
}

void put_coverage(std::string& out, const Coverage& coverage) {
  put_marks(out, coverage.begin);
  put_marks(out, coverage.end);
  for (const uint64_t number : {coverage.first_commit, coverage.last_commit, coverage.first_file}) {
    put_varint(out, number);
  }
}

Coverage read_coverage(ByteReader& in) {
  const Coverage coverage{read_marks(in), read_marks(in), in.varint(), in.varint(), in.varint()};
  const auto ordered = [](uint64_t begin, uint64_t end) { return begin <= end && end < kMaxOffset; };
  in.require(std::ranges::equal(coverage.begin.tape.lanes, coverage.end.tape.lanes, ordered) &&
                 ordered(coverage.begin.documents, coverage.end.documents) &&
                 ordered(coverage.begin.piece_bytes, coverage.end.piece_bytes) &&
                 ordered(coverage.first_commit, coverage.last_commit),
             "a segment ends before it begins");
  return coverage;
}

SegmentWriter::SegmentWriter(Sink::Drain file, uint32_t format_version)
    : out_(std::move(file)), format_version_(format_version) {
  append(kMagic);
}

void SegmentWriter::add_checksum(std::string_view page) {
  put_fixed(checksums_, page_checksum(page, checksums_.size() / 4), 4);
}

void SegmentWriter::append(std::string_view bytes) {
  out_.append(bytes);
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, kPageSize - page_.size());
    bytes.remove_prefix(part.size());
    if (part.size() == kPageSize) {
      add_checksum(part);
    } else if (page_.append(part).size() == kPageSize) {
      add_checksum(page_);
      page_.clear();
    }
  }
}

void SegmentWriter::add_section(std::string_view name, std::string_view bytes) {
  write_section(name, [&](Sink& sink) { sink.append(bytes); });
}

void SegmentWriter::write_section(std::string_view name, const std::function<void(Sink&)>& fill) {
  std::optional<uint64_t> offset;
  const auto start = [&](bool aligned) {
    if (aligned && !page_.empty()) append(std::string(kPageSize - page_.size(), '\0'));
    offset = out_.size();
  };
  bool filled = false;
  Sink sink([&](std::string_view bytes) {
    if (!offset) start(!filled || bytes.size() >= kAlignedSection);
    append(bytes);
  });
  fill(sink);
  filled = true;
  sink.flush();
  if (!offset) return;
  ++section_count_;
  put_string(sections_, name);
  put_varint(sections_, *offset);
  put_varint(sections_, sink.size());
}

SegmentWriter::Result SegmentWriter::finish(const Coverage& coverage) {
  std::string footer;
  put_fixed(footer, out_.size(), 8);
  std::string directory;
  put_coverage(directory, coverage);
  put_varint(directory, section_count_);
  append(directory.append(sections_));
  if (!page_.empty()) add_checksum(page_);

  const uint64_t digest = hash(checksums_);
  put_fixed(footer, out_.size(), 8);
  put_fixed(footer, digest, 8);
  put_fixed(footer, format_version_, 4);
  put_fixed(footer, hash(footer), 4);
  out_.append(checksums_);
  out_.append(footer);
  out_.flush();
  return {out_.size(), digest};
}

Segment::Segment(const std::string& name, std::string_view bytes) {
  if (bytes.size() < kMagic.size() + kFooterBytes) throw_damaged(name, "it is cut short");
  const std::string_view footer_bytes = bytes.substr(bytes.size() - kFooterBytes);
  bytes.remove_suffix(kFooterBytes);
  ByteReader footer(footer_bytes, name.c_str());
  const uint64_t directory_offset = footer.fixed(8);
  const uint64_t checksums_offset = footer.fixed(8);
  digest_ = footer.fixed(8);
  const uint64_t version = footer.fixed(4);
  footer.require(footer.fixed(4) == static_cast<uint32_t>(hash(footer_bytes.substr(0, kFooterBytes - 4))),
                 "its footer fails its checksum, as when a file is cut short");
  check_format_version(version, name);
  footer.require(checksums_offset <= bytes.size(), "it has the wrong size");

  checksums_ = bytes.substr(checksums_offset);
  file_ = std::make_unique<CheckedBytes>(name, bytes.substr(0, checksums_offset), checksums_);
  ByteReader directory = body().reader(directory_offset, checksums_offset - directory_offset);
  coverage_ = read_coverage(directory);
  sections_.resize(directory.count());
  for (Section& section : sections_) {
    section.name = directory.string();
    const uint64_t offset = directory.varint();
    section.region = body().slice(offset, directory.varint());
  }
}

Region Segment::section(std::string_view name) const {
  const auto found = std::ranges::find(sections_, name, &Section::name);
  return found != sections_.end() ? found->region : body().slice(0, 0);
}

TokenStore Segment::tokens() const {
  return {section(section::kTokens), section(section::kTokenDirectory), section(section::kLevels),
          coverage_.tape()};
}

void Segment::check_digest() const {
  body().require(body().read(0, kMagic.size()) == kMagic, "it is not a segment");
  body().require(hash(checksums_) == digest_, "its page checksums do not match its digest");
}

}  // namespace xylem::indexfmt
