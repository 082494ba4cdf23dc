// The form that a word or value takes as a key of the term table.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "indexfmt/codec/bytes.h"
#include "indexfmt/lists/keys.h"
#include "pipeline/analysis/quick_hash.h"

namespace xylem::pipeline {

/// A dictionary key in two machine words. A short one lies in them, with its size in the last byte, so it is
/// copied, hashed and compared without a branch on its size. A long one is a view of bytes that lie
/// elsewhere.
class TermKey {
 public:
  static constexpr size_t kMaxShort = 15;

  TermKey() = default;

  /// `key` is not empty.
  explicit TermKey(std::string_view key) {
    if (key.size() > kMaxShort) {
      words_ = {std::bit_cast<uint64_t>(key.data()), key.size()};
    } else {
      const size_t low = std::min(key.size(), sizeof(uint64_t));
      words_ = {indexfmt::load_short(key.substr(0, low)),
                indexfmt::load_short(key.substr(low)) | uint64_t{key.size()} << kSizeShift};
    }
  }

  /// For a `word` of less than kMaxShort bytes, from whose start 16 can be read.
  TermKey(indexfmt::KeyKind kind, std::string_view word) {
    const auto low = indexfmt::load<uint64_t>(word.data());
    const auto high = indexfmt::load<uint64_t>(word.data() + sizeof low);
    const size_t size = 1 + word.size();
    words_ = {(static_cast<uint8_t>(kind) | low << 8) & kMasks[size][0],
              ((low >> 56 | high << 8) & kMasks[size][1]) | uint64_t{size} << kSizeShift};
  }

  bool is_short() const { return words_[1] >> kSizeShift != 0; }

  std::string_view view() const {
    if (!is_short()) return {std::bit_cast<const char*>(words_[0]), words_[1]};
    return {reinterpret_cast<const char*>(words_.data()), words_[1] >> kSizeShift};
  }

  uint32_t hash() const {
    if (!is_short()) return static_cast<uint32_t>(quick_hash(view(), 0));
    return static_cast<uint32_t>(
        quick_hash({reinterpret_cast<const char*>(words_.data()), sizeof words_}, 0));
  }

  bool operator==(const TermKey& other) const {
    if (!is_short()) return view() == other.view();
    return ((words_[0] ^ other.words_[0]) | (words_[1] ^ other.words_[1])) == 0;
  }

 private:
  using Words = std::array<uint64_t, 2>;

  static constexpr unsigned kSizeShift = 56;
  static constexpr std::array<Words, kMaxShort + 1> kMasks = [] {
    std::array<Words, kMaxShort + 1> masks{};
    for (size_t size = 0; size <= kMaxShort; ++size) {
      for (size_t i = 0; i < size; ++i) masks[size][i / 8] |= uint64_t{0xFF} << i % 8 * 8;
    }
    return masks;
  }();

  Words words_{};
};

}  // namespace xylem::pipeline
