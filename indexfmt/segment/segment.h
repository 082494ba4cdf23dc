// A segment: one immutable file that holds a stretch of the tape, with its dictionaries and catalog records.
//
//   segment   := magic:8 section* directory page_checksum:u32* footer
//   directory := coverage section_count:varint (name:string offset:varint size:varint)*
//   footer    := directory_offset:u64 checksums_offset:u64 digest:u64 version:u32 footer_checksum:u32
//
// The page checksums cover all that precedes them, and the digest is a hash of the page checksums. A section
// that is missing is empty, and one with an unknown name is passed over.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/codec/table.h"
#include "indexfmt/format_version.h"
#include "indexfmt/lists/keys.h"
#include "indexfmt/path_summary.h"
#include "indexfmt/tape/byte_store.h"
#include "indexfmt/tape/token_store.h"

namespace xylem::indexfmt {

inline constexpr size_t kFooterBytes = 32;

/// Throws ErrorCode::too_new if `version` is.
void check_format_version(uint64_t version, std::string_view file);

namespace section {
inline constexpr std::string_view kSource = "source";
inline constexpr std::string_view kSourceDirectory = "source.dir";
inline constexpr std::string_view kAsides = "asides";
inline constexpr std::string_view kAsideDirectory = "asides.dir";
inline constexpr std::string_view kTokens = "tokens";
inline constexpr std::string_view kTokenDirectory = "tokens.dir";
inline constexpr std::string_view kLevels = "levels";
inline constexpr std::string_view kSummary = "summary";
inline constexpr std::string_view kDocuments = "documents";
inline constexpr std::string_view kStretches = "runs";
inline constexpr std::string_view kPieces = "pieces";
inline constexpr std::string_view kCatalog = "catalog";
inline constexpr std::string_view kColumns = "columns";

std::string_view of(Dictionary dictionary);
}  // namespace section

/// How far each append-only sequence of an index has got. Segments are consecutive slices of them all, so
/// merging neighbours is concatenation and changes no address.
struct Marks {
  Offsets tape;
  uint64_t documents = 0;
  uint64_t piece_bytes = 0;
  SummaryMarks summary;

  bool operator==(const Marks&) const = default;
};

struct Coverage {
  Marks begin;
  Marks end;
  CommitNumber first_commit = 0;  ///< of the changes in it
  CommitNumber last_commit = 0;
  uint64_t first_file = 0;  ///< it takes the place of the segment files from this number up to its own

  Extent tape() const { return {begin.tape, end.tape - begin.tape}; }
  bool operator==(const Coverage&) const = default;
};

void put_coverage(std::string& out, const Coverage& coverage);
Coverage read_coverage(ByteReader& in);

/// Writes a segment from front to back.
class SegmentWriter {
 public:
  struct Result {
    uint64_t size;
    uint64_t digest;
  };

  explicit SegmentWriter(Sink::Drain file, uint32_t format_version = kFormatVersion);

  void add_section(std::string_view name, std::string_view bytes);

  /// Streams a section that `fill` writes.
  void write_section(std::string_view name, const std::function<void(Sink&)>& fill);

  Result finish(const Coverage& coverage);

 private:
  void append(std::string_view bytes);
  void add_checksum(std::string_view page);

  Sink out_;
  uint32_t format_version_;
  std::string page_;  // the start of a page that is not full yet
  std::string checksums_;
  size_t section_count_ = 0;
  std::string sections_;
};

/// Safe to use from several threads.
class Segment {
 public:
  struct Section {
    std::string_view name;
    Region region;
  };

  /// Reads the footer and the directory only. `bytes` must outlive the segment.
  Segment(const std::string& name, std::string_view bytes);

  const std::string& name() const { return file_->name(); }
  const Coverage& coverage() const { return coverage_; }
  uint64_t digest() const { return digest_; }
  const std::vector<Section>& sections() const { return sections_; }
  Region section(std::string_view name) const;

  TokenStore tokens() const;
  ByteStore source() const { return {section(section::kSource), section(section::kSourceDirectory)}; }
  ByteStore asides() const { return {section(section::kAsides), section(section::kAsideDirectory)}; }

  /// All that the page checksums cover.
  Region body() const { return Region(*file_); }

  /// Checks what reading the whole body would not.
  void check_digest() const;

 private:
  std::unique_ptr<CheckedBytes> file_;
  std::string_view checksums_;
  uint64_t digest_ = 0;
  Coverage coverage_;
  std::vector<Section> sections_;
};

}  // namespace xylem::indexfmt
