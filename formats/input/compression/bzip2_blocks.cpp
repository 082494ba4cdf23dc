#include "formats/input/compression/bzip2_blocks.h"

#include <array>
#include <bit>
#include <cassert>

#include "formats/input/compression/codec.h"

namespace xylem::formats {
namespace {

constexpr uint64_t kBlockMark = 0x314159265359;
constexpr uint64_t kEndMark = 0x177245385090;
constexpr unsigned kMarkBits = 48;
constexpr unsigned kChecksumBits = 32;
constexpr unsigned kHeaderBits = 32;

/// 900,000 symbols of at most 20 bits, and their tables.
constexpr uint64_t kLongestBlockBits = uint64_t{20} << 20;

/// For a byte, bit `n` is set if a mark that began `n` bits into the byte before it would have that byte
/// there. It rules out 15 bytes in 16.
constexpr std::array<uint8_t, 256> kShiftsBySecondByte = [] {
  std::array<uint8_t, 256> shifts{};
  for (const uint64_t mark : {kBlockMark, kEndMark}) {
    for (unsigned shift = 0; shift < 8; ++shift)
      shifts[mark >> (kMarkBits - 16 + shift) & 0xFF] |= 1U << shift;
  }
  return shifts;
}();

}  // namespace

std::optional<Bzip2Blocks::Block> Bzip2Blocks::next() {
  while (!is_done_) {
    if (header_.empty() && !skip_padding()) break;
    if (header_.empty() && !begin_stream()) return give_up(Block::Kind::irregular);
    if (!load(position_ + kMarkBits + kChecksumBits)) return give_up(Block::Kind::truncated);
    const uint64_t mark = bits(position_, kMarkBits);
    if (mark == kBlockMark) return cut_block();
    if (mark != kEndMark || bits(position_ + kMarkBits, kChecksumBits) != checksum_)
      return give_up(Block::Kind::irregular);
    position_ = (position_ + kMarkBits + kChecksumBits + 7) / 8 * 8;
    header_.clear();
  }
  return std::nullopt;
}

/// Brings all from `position_` up to `end` into the buffer. False if the file ends before.
bool Bzip2Blocks::load(uint64_t end) {
  while ((buffer_offset_ + buffer_.size()) * 8 < end) {
    buffer_.erase(0, position_ / 8 - buffer_offset_);
    buffer_offset_ = position_ / 8;
    const std::string more = file_.slice(buffer_offset_ + buffer_.size(), kStreamBufferBytes);
    if (more.empty()) return false;
    buffer_ += more;
  }
  return true;
}

uint64_t Bzip2Blocks::bits(uint64_t position, unsigned count) const {
  const uint64_t end = (position + count + 7) / 8;
  assert(count <= 56 && position / 8 >= buffer_offset_ && end <= buffer_offset_ + buffer_.size());
  uint64_t value = 0;
  for (uint64_t at = position / 8; at < end; ++at)
    value = value << 8 | static_cast<uint8_t>(buffer_[at - buffer_offset_]);
  return value >> (end * 8 - position - count) & ((uint64_t{1} << count) - 1);
}

/// Returns whether anything follows the zeros.
bool Bzip2Blocks::skip_padding() {
  for (; load(position_ + 8); position_ += 8) {
    if (bits(position_, 8) != 0) return true;
  }
  return false;
}

bool Bzip2Blocks::begin_stream() {
  stream_offset_ = position_ / 8;
  checksum_ = 0;
  if (!load(position_ + kHeaderBits)) return false;
  header_ = buffer_.substr(stream_offset_ - buffer_offset_, kHeaderBits / 8);
  position_ += kHeaderBits;
  return header_.starts_with(kBzip2Magic) && header_.back() >= '1' && header_.back() <= '9';
}

/// Nothing if the file ends first, or no block could be so long.
std::optional<uint64_t> Bzip2Blocks::find_mark(uint64_t from) {
  for (uint64_t byte = from / 8; byte * 8 < from + kLongestBlockBits; ++byte) {
    if (byte + 1 >= buffer_offset_ + buffer_.size() && !load((byte + 2) * 8)) break;
    const auto second = static_cast<uint8_t>(buffer_[byte + 1 - buffer_offset_]);
    for (unsigned shifts = kShiftsBySecondByte[second]; shifts != 0; shifts &= shifts - 1) {
      const uint64_t start = byte * 8 + static_cast<unsigned>(std::countr_zero(shifts));
      if (start < from || !load(start + kMarkBits)) continue;
      const uint64_t mark = bits(start, kMarkBits);
      if (mark == kBlockMark || mark == kEndMark) return start;
    }
  }
  return std::nullopt;
}

Bzip2Blocks::Block Bzip2Blocks::cut_block() {
  const auto checksum = static_cast<uint32_t>(bits(position_ + kMarkBits, kChecksumBits));
  const std::optional<uint64_t> end = find_mark(position_ + kMarkBits + kChecksumBits);
  if (!end) {
    const bool is_at_end = buffer_offset_ + buffer_.size() == file_.size();
    return is_at_end ? give_up(Block::Kind::truncated, as_stream(file_.size() * 8, std::nullopt))
                     : give_up(Block::Kind::irregular);
  }
  Block block{Block::Kind::whole, stream_offset_, as_stream(*end, checksum)};
  checksum_ = std::rotl(checksum_, 1) ^ checksum;
  position_ = *end;
  return block;
}

/// The header, the bits from `position_` up to `end`, and the end of a stream if a checksum is given for it.
std::string Bzip2Blocks::as_stream(uint64_t end, std::optional<uint32_t> checksum) const {
  std::string stream = header_;
  stream.reserve((end - position_) / 8 + 16);
  uint64_t pending = 0;
  unsigned pending_bits = 0;
  const auto put = [&](uint64_t value, unsigned count) {
    pending = pending << count | value;
    for (pending_bits += count; pending_bits >= 8; pending_bits -= 8)
      stream.push_back(static_cast<char>(pending >> (pending_bits - 8)));
  };
  for (uint64_t at = position_; at < end; at += kMarkBits) {
    const auto count = static_cast<unsigned>(std::min<uint64_t>(kMarkBits, end - at));
    put(bits(at, count), count);
  }
  if (checksum) {
    put(kEndMark, kMarkBits);
    put(*checksum, kChecksumBits);
  }
  put(0, (8 - pending_bits) % 8);
  return stream;
}

Bzip2Blocks::Block Bzip2Blocks::give_up(Block::Kind kind, std::string stream) {
  is_done_ = true;
  return {kind, stream_offset_, std::move(stream)};
}

}  // namespace xylem::formats
