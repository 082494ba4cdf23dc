// Bit streams: each value takes its width in bits, lowest bit first, with no padding but at the end.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "indexfmt/codec/bytes.h"

namespace xylem::indexfmt {

/// A value this wide lies within four bytes wherever it starts, which is what the SIMD decoder needs.
inline constexpr unsigned kMaxUnpackWidth = 25;

constexpr uint64_t low_bits(uint64_t value, unsigned width) {
  return width >= 64 ? value : value & ((uint64_t{1} << width) - 1);
}

constexpr size_t packed_size(size_t count, unsigned width) { return divide_up(count * width, 8); }

/// Appends one stream to a string, which nothing else may change before `finish`.
class BitWriter {
 public:
  /// Making room for `most_bits` at once leaves `put` without a branch.
  BitWriter(std::string& out, size_t most_bits) : out_(out) {
    const size_t begin = out.size();
    out.resize(begin + most_bits / 8 + sizeof pending_);
    at_ = out.data() + begin;
  }

  /// `value` must fit in `width` bits, which are at most 56.
  void put(uint64_t value, unsigned width) {
    assert(width <= 56 && value >> width == 0 && filled_ < 8);
    pending_ |= value << filled_;
    filled_ += width;
    std::memcpy(at_, &pending_, sizeof pending_);
    at_ += filled_ / 8;
    pending_ >>= filled_ / 8 * 8;
    filled_ %= 8;
  }

  /// The same for up to 64 bits.
  void put_wide(uint64_t value, unsigned width) {
    put(low_bits(value, width / 2), width / 2);
    put(value >> width / 2, width - width / 2);
  }

  /// Pads to a whole byte.
  void finish() { out_.resize(static_cast<size_t>(at_ - out_.data()) + divide_up(filled_, 8)); }

 private:
  std::string& out_;
  char* at_;
  uint64_t pending_ = 0;
  unsigned filled_ = 0;
};

/// The `width` bits, at most 64, from bit `at` on. Bits past the end read as zero.
inline uint64_t read_bits(std::string_view bytes, uint64_t at, unsigned width) {
  const size_t first = at / 8;
  const unsigned shift = at % 8;
  if (first + 8 > bytes.size()) [[unlikely]] {
    return first >= bytes.size() ? 0 : low_bits(load_short(bytes.substr(first)) >> shift, width);
  }
  uint64_t value = load<uint64_t>(bytes.data() + first) >> shift;
  if (shift + width > 64 && first + 8 < bytes.size()) [[unlikely]] {
    value |= uint64_t{static_cast<uint8_t>(bytes[first + 8])} << (64 - shift);
  }
  return low_bits(value, width);
}

/// Fills `out` with values of one width, at most kMaxUnpackWidth, using AVX2 where the processor has it.
/// `bytes` may go on past the values, which makes it quicker.
void unpack(std::string_view bytes, unsigned width, std::span<uint32_t> out);

void unpack_portable(std::string_view bytes, unsigned width, std::span<uint32_t> out);

}  // namespace xylem::indexfmt
