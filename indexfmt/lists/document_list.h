// How often a frequent word stands in each document, with bounds that let ranking skip blocks of them.
//
//   list    := document_count:varint summaries:string (gaps:block counts_less_one:block)*
//   summary := last_document_gap:varint block_size:varint bound_count:varint (count_gap:varint
//   length_gap:varint)*
//
// Bounds are raw (count, length) pairs, never scores, so they hold whatever the statistics become.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "indexfmt/codec/packed_block.h"
#include "indexfmt/segment/region.h"

namespace xylem::indexfmt {

/// For each document of a block, some bound has at least its count and at most its length.
struct CountBound {
  uint64_t count = 0;
  uint64_t length = 0;
};

/// Makes `bounds`, which ascend in both count and length, hold for one more document.
void add_bound(std::vector<CountBound>& bounds, CountBound document);

class DocumentListWriter {
 public:
  /// Documents ascend and count from the segment's first. `length` is Offsets::scored_words.
  void add(uint64_t document, uint64_t count, uint64_t length);

  /// Returns the list and starts another.
  std::string finish();

 private:
  void write_block(size_t size);

  uint64_t count_ = 0;
  uint64_t next_ = 0;
  uint64_t block_floor_ = 0;
  std::array<uint64_t, kBlockValues> gaps_{};
  std::array<uint64_t, kBlockValues> counts_{};
  std::vector<CountBound> bounds_;
  std::string summaries_;
  std::string blocks_;
};

class DocumentList {
 public:
  struct Block {
    size_t size = 0;
    std::array<uint64_t, kBlockValues> documents;
    std::array<uint64_t, kBlockValues> counts;
  };

  /// `base` is added to every document.
  DocumentList(Region region, uint64_t base);

  /// What follows the list at the start of `region`.
  static Region after(const Region& region);

  size_t block_count() const { return summaries_.size(); }
  uint64_t last_document(size_t block) const { return summaries_[block].last_document; }
  std::span<const CountBound> bounds(size_t block) const { return bounds(block, block); }
  std::span<const CountBound> bounds(size_t first_block, size_t last_block) const;

  /// Without `with_counts`, those of `out` are left as they are.
  void load(size_t block, Block& out, bool with_counts = true) const;

 private:
  struct Summary {
    uint64_t last_document;
    uint64_t block_end;
    size_t bounds_end;
  };

  uint64_t base_;
  uint64_t count_ = 0;
  Region blocks_;
  std::vector<Summary> summaries_;
  std::vector<CountBound> bounds_;
};

}  // namespace xylem::indexfmt
