#include "indexfmt/codec/bit_pack.h"

#include <algorithm>
#include <array>
#include <cassert>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace xylem::indexfmt {
namespace {

#if defined(__x86_64__)

// Eight values take `width` bytes. Each half of a register is loaded with the bytes of four of them; a
// shuffle then gives each value its own four bytes, and a shift drops the bits before it.
struct UnpackTable {
  std::array<uint8_t, 32> shuffle{};
  std::array<uint32_t, 8> shift{};
};

constexpr std::array<UnpackTable, kMaxUnpackWidth + 1> kPlans = [] {
  std::array<UnpackTable, kMaxUnpackWidth + 1> plans{};
  for (unsigned width = 0; width <= kMaxUnpackWidth; ++width) {
    for (unsigned value = 0; value < 8; ++value) {
      const unsigned first_byte = value * width / 8 - (value < 4 ? 0 : width / 2);
      for (unsigned i = 0; i < 4; ++i)
        plans[width].shuffle[value * 4 + i] = static_cast<uint8_t>(first_byte + i);
      plans[width].shift[value] = value * width % 8;
    }
  }
  return plans;
}();

/// Returns how many values it unpacked, a multiple of eight.
__attribute__((target("avx2"))) size_t unpack_avx2(std::string_view bytes, unsigned width,
                                                   std::span<uint32_t> out) {
  const __m256i shuffle = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(kPlans[width].shuffle.data()));
  const __m256i shift = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(kPlans[width].shift.data()));
  const __m256i mask = _mm256_set1_epi32((1 << width) - 1);
  size_t done = 0;
  for (size_t at = 0; done + 8 <= out.size() && at + width / 2 + 16 <= bytes.size(); at += width, done += 8) {
    const __m256i halves =
        _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(bytes.data() + at + width / 2),
                            reinterpret_cast<const __m128i*>(bytes.data() + at));
    const __m256i values =
        _mm256_and_si256(_mm256_srlv_epi32(_mm256_shuffle_epi8(halves, shuffle), shift), mask);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out.data() + done), values);
  }
  return done;
}

#endif

}  // namespace

void unpack_portable(std::string_view bytes, unsigned width, std::span<uint32_t> out) {
  for (size_t i = 0; i < out.size(); ++i) out[i] = static_cast<uint32_t>(read_bits(bytes, i * width, width));
}

void unpack(std::string_view bytes, unsigned width, std::span<uint32_t> out) {
  assert(width <= kMaxUnpackWidth);
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) {
    const auto pass = [&](size_t done) {
      bytes.remove_prefix(std::min(bytes.size(), done / 8 * width));
      out = out.subspan(done);
    };
    pass(unpack_avx2(bytes, width, out));
    // A load takes more bytes than it uses, so the last values are read from a padded copy.
    if (out.size() >= 8) {
      constexpr size_t kMostLeft = kMaxUnpackWidth / 2 + 16;
      std::array<char, 3 * kMostLeft> padded{};
      bytes.copy(padded.data(), kMostLeft);
      pass(unpack_avx2({padded.data(), padded.size()}, width, out));
    }
  }
#endif
  unpack_portable(bytes, width, out);
}

}  // namespace xylem::indexfmt
