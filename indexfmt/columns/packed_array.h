// Integers of one width, for reading in any order. Entry `i` is `base + i * slope + bits[i]`, with a slope of
// 0 or 1, so that equal numbers and consecutive numbers take no bits at all.
//
//   header := count base (width << 1 | slope):u8
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <string>

#include "indexfmt/codec/bit_pack.h"
#include "indexfmt/segment/region.h"

namespace xylem::indexfmt {

/// Appends the array's header to `header`, and its bit stream to `data`.
void put_packed_array(std::string& header, std::string& data, std::span<const uint64_t> values);

class PackedArray {
 public:
  PackedArray() = default;

  /// Takes its header from the front of `header`, and its bit stream from the front of `data`.
  PackedArray(ByteReader& header, Region& data);

  uint64_t size() const { return count_; }
  bool is_consecutive() const { return width_ == 0 && (slope_ == 1 || count_ <= 1); }

  /// Checks all its bytes at once, after which entries are quicker to read.
  void preload() { loaded_ = width_ <= 56 ? bits_.read() : std::string_view(); }

  /// REQUIRES: `i < size()`.
  uint64_t operator[](uint64_t i) const {
    assert(i < count_);
    if (width_ == 0) return base_ + i * slope_;
    const uint64_t bit = i * width_;
    const bool is_in_one_word = bit / 8 + 8 <= loaded_.size();
    return base_ + i * slope_ +
           (is_in_one_word ? load<uint64_t>(&loaded_[bit / 8]) >> bit % 8 & mask_ : read(bit));
  }

 private:
  uint64_t read(uint64_t bit) const;

  uint64_t count_ = 0;
  uint64_t base_ = 0;
  unsigned slope_ = 0;
  unsigned width_ = 0;
  uint64_t mask_ = 0;
  Region bits_;
  std::string_view loaded_;
};

}  // namespace xylem::indexfmt
