// Finds the few bytes of a text that need care, sixteen at a time.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace xylem::formats {

/// Comparing it with a character gives all ones in each byte where that holds. Bytes past ASCII are negative.
using SixteenBytes = signed char __attribute__((vector_size(16)));

/// The place of the first byte from `from` on that `test` marks, or else the size of the text. It is given
/// SixteenBytes, or one signed char.
template <class Test>
size_t find_byte(std::string_view text, size_t from, Test test) {
  static_assert(std::endian::native == std::endian::little);
  constexpr size_t kStride = sizeof(SixteenBytes);
  const auto first_marked = [&](const char* start) -> size_t {
    SixteenBytes bytes;
    std::memcpy(&bytes, start, kStride);
    const auto [low, high] = std::bit_cast<std::array<uint64_t, 2>>(test(bytes));
    if ((low | high) == 0) return kStride;
    return (low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(high)) / 8;
  };
  const size_t begin = from;
  for (; from + kStride <= text.size(); from += kStride) {
    if (const size_t at = first_marked(&text[from]); at < kStride) return from + at;
  }
  // The last stride may overlap one that had no mark.
  if (from > begin) return text.size() - kStride + first_marked(&text[text.size() - kStride]);
  while (from < text.size() && !test(static_cast<signed char>(text[from]))) ++from;
  return from;
}

}  // namespace xylem::formats
