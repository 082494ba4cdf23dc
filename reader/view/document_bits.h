// A set of documents, as one bit for each.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <optional>
#include <vector>

#include "indexfmt/ids.h"

namespace xylem::reader {

/// Calls `visit` with the place of each bit that is set, the lowest first.
template <class Visit>
void for_each_bit(uint64_t bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(static_cast<unsigned>(std::countr_zero(bits)));
}

/// The operators require that both sets have the same room.
class DocumentBits {
 public:
  using DocumentId = indexfmt::DocumentId;
  static constexpr uint64_t kWordBits = 64;

  /// Empty, with room for the documents before `end`.
  explicit DocumentBits(DocumentId end) : words_(raw(end) / kWordBits + 1) {}

  void add(DocumentId id) { word_of(id) |= bit_of(id); }
  void add_word(uint64_t number, uint64_t bits) { word_of(DocumentId{number * kWordBits}) |= bits; }
  void remove(DocumentId id) { word_of(id) &= ~bit_of(id); }
  void set(DocumentId id, bool is_in) {
    word_of(id) = (word_of(id) & ~bit_of(id)) | (is_in ? bit_of(id) : 0);
  }

  bool contains(DocumentId id) const { return (word(raw(id) / kWordBits) & bit_of(id)) != 0; }

  /// The bits of the documents from `number * kWordBits` on.
  uint64_t word(uint64_t number) const { return number < words_.size() ? words_[number] : 0; }

  uint64_t size() const {
    uint64_t count = 0;
    for (const uint64_t bits : words_) count += static_cast<uint64_t>(std::popcount(bits));
    return count;
  }

  /// The first from `from` on.
  std::optional<DocumentId> next(DocumentId from) const {
    uint64_t mask = UINT64_MAX << raw(from) % kWordBits;
    for (uint64_t i = raw(from) / kWordBits; i < words_.size(); ++i, mask = UINT64_MAX) {
      if (const uint64_t bits = words_[i] & mask; bits != 0)
        return DocumentId{kWordBits * i + std::countr_zero(bits)};
    }
    return std::nullopt;
  }

  /// Whether one may lie from `first` to `last`. It looks at whole words.
  bool has_any(DocumentId first, DocumentId last) const {
    const uint64_t end = std::min<uint64_t>(raw(last) / kWordBits + 1, words_.size());
    for (uint64_t i = raw(first) / kWordBits; i < end; ++i) {
      if (words_[i] != 0) return true;
    }
    return false;
  }

  /// Visits those from `first` to `last`, both included, and removes each for which `take` returns true.
  template <class Take>
  void take_each(DocumentId first, DocumentId last, Take take) {
    const uint64_t end = std::min<uint64_t>(raw(last) / kWordBits + 1, words_.size());
    for (uint64_t i = raw(first) / kWordBits; i < end; ++i) {
      uint64_t bits = words_[i];
      if (i == raw(first) / kWordBits) bits &= ~(bit_of(first) - 1);
      if (i == raw(last) / kWordBits) bits &= bit_of(last) | (bit_of(last) - 1);
      uint64_t taken = 0;
      for_each_bit(bits,
                   [&](unsigned bit) { taken |= uint64_t{take(DocumentId{kWordBits * i + bit})} << bit; });
      words_[i] &= ~taken;
    }
  }

  DocumentBits& operator&=(const DocumentBits& other) {
    return join(other, [](uint64_t a, uint64_t b) { return a & b; });
  }
  DocumentBits& operator|=(const DocumentBits& other) {
    return join(other, [](uint64_t a, uint64_t b) { return a | b; });
  }
  DocumentBits& operator-=(const DocumentBits& other) {
    return join(other, [](uint64_t a, uint64_t b) { return a & ~b; });
  }

 private:
  static uint64_t bit_of(DocumentId id) { return uint64_t{1} << raw(id) % kWordBits; }

  uint64_t& word_of(DocumentId id) {
    assert(raw(id) / kWordBits < words_.size());
    return words_[raw(id) / kWordBits];
  }

  template <class Join>
  DocumentBits& join(const DocumentBits& other, Join joined) {
    assert(words_.size() == other.words_.size());
    std::ranges::transform(words_, other.words_, words_.begin(), joined);
    return *this;
  }

  std::vector<uint64_t> words_;
};

}  // namespace xylem::reader
