#include "indexfmt/columns/packed_array.h"

#include <algorithm>

namespace xylem::indexfmt {

void put_packed_array(std::string& header, std::string& data, std::span<const uint64_t> values) {
  const unsigned slope = std::ranges::adjacent_find(values, std::greater_equal()) == values.end() ? 1 : 0;
  uint64_t least = values.empty() ? 0 : UINT64_MAX;
  uint64_t most = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    least = std::min(least, values[i] - i * slope);
    most = std::max(most, values[i] - i * slope);
  }
  const unsigned width = bits_for(most - least);
  put_varint(header, values.size());
  put_varint(header, least);
  put_byte(header, width << 1 | slope);
  BitWriter bits(data, values.size() * width);
  for (size_t i = 0; i < values.size(); ++i) bits.put_wide(values[i] - i * slope - least, width);
  bits.finish();
}

PackedArray::PackedArray(ByteReader& header, Region& data)
    : count_(header.varint32()), base_(header.varint()) {
  const uint8_t form = header.byte();
  slope_ = form & 1;
  width_ = form >> 1;
  header.require(width_ <= 64, "a column's numbers are too wide");
  mask_ = low_bits(UINT64_MAX, width_);
  bits_ = data.slice(0, packed_size(count_, width_));
  data = data.slice(bits_.size(), data.size() - bits_.size());
}

uint64_t PackedArray::read(uint64_t bit) const {
  // Nine bytes hold any entry, and let `read_bits` load a whole word.
  return read_bits(bits_.read(bit / 8, std::min<uint64_t>(9, bits_.size() - bit / 8)), bit % 8, width_);
}

}  // namespace xylem::indexfmt
