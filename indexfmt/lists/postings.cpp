#include "indexfmt/lists/postings.h"

#include <algorithm>
#include <cassert>

#include "indexfmt/codec/search.h"

namespace xylem::indexfmt {

void PostingWriter::write_block(size_t size) {
  assert(size > 0 && size <= kBlockValues);
  if (skips_.empty()) offset_ = sink_.size();
  buffer_.clear();
  put_block(buffer_, std::span(gaps_).first(size));
  sink_.append(buffer_);
  skips_.push_back({next_ - 1, sink_.size() - offset_});
}

void PostingWriter::write_skips() {
  const size_t position_width = divide_up(bits_for(skips_.back().last_position), 8);
  const size_t offset_width = divide_up(bits_for(skips_.back().block_end), 8);
  buffer_.clear();
  for (const Skip& skip : skips_) {
    put_fixed(buffer_, skip.last_position, position_width);
    put_fixed(buffer_, skip.block_end, offset_width);
  }
  put_byte(buffer_, position_width << 4 | offset_width);
  sink_.append(buffer_);
}

WrittenPostings PostingWriter::finish() {
  WrittenPostings list{count_};
  if (count_ <= kMaxShortList) {
    for (size_t i = 0; i < count_; ++i) put_varint(list.short_list, gaps_[i]);
  } else {
    if (count_ % kBlockValues != 0) write_block(count_ % kBlockValues);
    if (skips_.size() > 1) write_skips();
    list.offset = offset_;
    list.size = sink_.size() - offset_;
  }
  count_ = next_ = 0;
  skips_.clear();
  return list;
}

void WrittenPostings::put_reference(std::string& out, uint64_t base) const {
  if (count <= kMaxShortList) {
    out.append(short_list);
  } else {
    put_varint(out, base + offset);
    put_varint(out, size);
  }
}

PostingList read_posting_list(ByteReader& reference, uint64_t count, const Region& section) {
  PostingList list{count, reference, {}};
  if (count <= kMaxShortList) {
    for (uint64_t i = 0; i < count; ++i) reference.varint();
  } else {
    const uint64_t offset = reference.varint();
    list.blocks = section.slice(offset, reference.varint());
    reference.require(count / kBlockValues <= list.blocks.size(), "a list has more positions than room");
  }
  return list;
}

PostingCursor::PostingCursor(const PostingList& list, uint64_t base)
    : list_(list), base_(base), block_count_(divide_up(list.count, kBlockValues)) {
  values_[0] = 0;
  if (block_count_ < 2) return;
  const uint8_t widths = list.blocks.reader(list.blocks.size() - 1, 1).byte();
  position_width_ = widths >> 4;
  offset_width_ = widths & 15;
  list.blocks.require(position_width_ <= 8 && offset_width_ <= 8, "a skip entry is too wide");
  const uint64_t size = block_count_ * (position_width_ + offset_width_);
  skips_ = list.blocks.slice(list.blocks.size() - 1 - size, size);
}

uint64_t PostingCursor::last_position(uint64_t block) const {
  return base_ + load_short(skips_.read(block * (position_width_ + offset_width_), position_width_));
}

uint64_t PostingCursor::block_end(uint64_t block) const {
  if (block_count_ == 1) return list_.blocks.size();
  return load_short(skips_.read(block * (position_width_ + offset_width_) + position_width_, offset_width_));
}

bool PostingCursor::load_block_for(uint64_t target) {
  const bool ahead = block_ != kEnd && target >= block_floor_;
  if (block_count_ == 0 || (ahead && block_ + 1 == block_count_)) return false;
  // The last block answers for all that is past the others, so a target past the end is cheap the next time.
  const auto reaches = [&](uint64_t block) { return last_position(block) >= target; };
  load_block(ahead ? first_near_where(block_ + 1, block_count_ - 1, reaches)
                   : first_where(0, block_count_ - 1, reaches));
  return values_[size_ - 1] >= target;
}

void PostingCursor::load_block(uint64_t block) {
  assert(block < block_count_);
  block_ = block_floor_ = kEnd;
  size_ = std::min<uint64_t>(kBlockValues, list_.count - block * kBlockValues);
  at_ = 0;
  ByteReader in = list_.short_list;
  if (list_.count <= kMaxShortList) {
    for (size_t i = 0; i < size_; ++i) values_[i] = in.varint();
  } else {
    const uint64_t begin = block == 0 ? 0 : block_end(block - 1);
    // With some bytes to spare, SIMD loads can take the block's last values too.
    constexpr uint64_t kSpareBytes = 32;
    in = list_.blocks.reader(begin, std::min(block_end(block) + kSpareBytes, list_.blocks.size()) - begin);
    read_block(in, std::span(values_).first(size_));
  }
  const uint64_t floor = block == 0 ? base_ : last_position(block - 1) + 1;
  uint64_t next = floor;
  uint64_t any = floor;
  for (uint64_t& value : std::span(values_).first(size_)) {
    any |= value;
    next += value + 1;
    value = next - 1;
  }
  std::fill_n(values_.begin() + size_, kStride, kEnd);
  // With numbers this small the sums cannot wrap around, so the positions do ascend.
  in.require(any >> 56 == 0, "a position is out of range");
  in.require(block_count_ == 1 || next - 1 == last_position(block), "a list disagrees with its skip entries");
  block_ = block;
  block_floor_ = block == 0 ? 0 : floor;
}

}  // namespace xylem::indexfmt
