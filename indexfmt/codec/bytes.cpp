#include "indexfmt/codec/bytes.h"

#include <fmt/core.h>

#include "xylem/error.h"

namespace xylem::indexfmt {

void throw_damaged(std::string_view origin, std::string_view what) {
  throw Error(
      ErrorCode::damaged,
      fmt::format("{} is damaged: {}. Restore it from a backup, or save the rest with `xylem salvage`",
                  origin, what));
}

uint64_t ByteReader::long_varint(uint8_t first) {
  uint64_t value = first & 0x7F;
  for (unsigned shift = 7;; shift += 7) {
    require(shift < 64, "a number is too long");
    const uint8_t next = byte();
    value |= uint64_t{next & 0x7FU} << shift;
    if (next < 0x80) return value;
  }
}

}  // namespace xylem::indexfmt
