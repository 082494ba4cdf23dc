// A strictly ascending list of 64-bit positions, stored as gaps less one.
//
//   short list := gap:varint*                  at most kMaxShortList positions
//   list       := block* (skip* widths:u8)?    blocks of 128 gaps; skips if there are several
//   skip       := last_position block_end      of the byte widths in the two halves of `widths`
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "indexfmt/codec/packed_block.h"
#include "indexfmt/segment/region.h"
#include "indexfmt/segment/sink.h"

namespace xylem::indexfmt {

inline constexpr uint64_t kMaxShortList = 16;

/// Past every position.
inline constexpr uint64_t kEnd = UINT64_MAX;

/// Where a stored list lies.
struct PostingList {
  uint64_t count = 0;
  ByteReader short_list;
  Region blocks;
};

/// A list that has been written.
struct WrittenPostings {
  uint64_t count = 0;
  std::string short_list;
  uint64_t offset = 0;
  uint64_t size = 0;

  /// Appends a short list itself, or the offset and size of any other. Its sink began at `base` in the
  /// section.
  void put_reference(std::string& out, uint64_t base) const;
};

/// Writes one list after another.
class PostingWriter {
 public:
  explicit PostingWriter(Sink& sink) : sink_(sink) {}

  void add(uint64_t position) {
    gaps_[count_++ % kBlockValues] = position - next_;
    next_ = position + 1;
    if (count_ % kBlockValues == 0) write_block(kBlockValues);
  }

  WrittenPostings finish();

 private:
  struct Skip {
    uint64_t last_position;
    uint64_t block_end;
  };

  void write_block(size_t size);
  void write_skips();

  Sink& sink_;
  uint64_t count_ = 0;
  uint64_t next_ = 0;
  uint64_t offset_ = 0;
  std::array<uint64_t, kBlockValues> gaps_{};
  std::vector<Skip> skips_;
  std::string buffer_;
};

/// Reads what `put_reference` appended, for a list in `section`.
PostingList read_posting_list(ByteReader& reference, uint64_t count, const Region& section);

/// Moves through a list in any order; going forward a little is cheapest.
class PostingCursor {
 public:
  /// `base` is added to every position.
  PostingCursor(const PostingList& list, uint64_t base);

  /// The first position that is not below `target`, or kEnd.
  uint64_t seek(uint64_t target) {
    if (target < block_floor_ || target > values_[size_ - 1]) {
      if (!load_block_for(target)) return kEnd;
    } else if (at_ > 0 && values_[at_ - 1] >= target) {
      at_ = 0;
    }
    const uint64_t* value = values_.data() + at_;
    while (value[kStride - 1] < target) value += kStride;
    // Without branches, as the length of a step cannot be predicted.
    value += value[3] < target ? 4 : 0;
    value += value[1] < target ? 2 : 0;
    value += value[0] < target ? 1 : 0;
    at_ = static_cast<size_t>(value - values_.data());
    return *value;
  }

  /// The number of positions below `target`.
  uint64_t rank(uint64_t target) { return seek(target) == kEnd ? list_.count : block_ * kBlockValues + at_; }

  /// Calls `visit` with every position, in order.
  template <class Visit>
  void for_each(Visit visit) {
    for (uint64_t block = 0; block < block_count_; ++block) {
      load_block(block);
      for (size_t i = 0; i < size_; ++i) visit(values_[i]);
    }
  }

 private:
  static constexpr size_t kStride = 8;

  uint64_t last_position(uint64_t block) const;
  uint64_t block_end(uint64_t block) const;
  bool load_block_for(uint64_t target);
  void load_block(uint64_t block);

  PostingList list_;
  uint64_t base_;
  uint64_t block_count_;
  Region skips_;
  size_t position_width_ = 0;
  size_t offset_width_ = 0;

  uint64_t block_ = kEnd;        // none yet
  uint64_t block_floor_ = kEnd;  // the least target whose answer is in this block
  size_t size_ = 1;
  size_t at_ = 0;
  std::array<uint64_t, kBlockValues + kStride> values_;  // kEnd follows the block's, for a whole stride
};

}  // namespace xylem::indexfmt
