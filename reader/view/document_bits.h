// A set of documents, as one bit for each.
#pragma once

#include <bit>
#include <cassert>
#include <cstdint>
#include <optional>
#include <vector>

#include "indexfmt/ids.h"

namespace xylem::reader {

class DocumentBits {
 public:
  using DocumentId = indexfmt::DocumentId;

  /// Empty, with room for the documents before `end`.
  explicit DocumentBits(DocumentId end) : words_(raw(end) / 64 + 1) {}

  void set(DocumentId id, bool is_in = true) {
    assert(raw(id) / 64 < words_.size());
    uint64_t& word = words_[raw(id) / 64];
    word = (word & ~(uint64_t{1} << raw(id) % 64)) | uint64_t{is_in} << raw(id) % 64;
  }

  bool contains(DocumentId id) const {
    return raw(id) / 64 < words_.size() && (words_[raw(id) / 64] >> raw(id) % 64 & 1) != 0;
  }

  /// The first from `from` on.
  std::optional<DocumentId> next(DocumentId from) const {
    uint64_t mask = UINT64_MAX << raw(from) % 64;
    for (uint64_t i = raw(from) / 64; i < words_.size(); ++i, mask = UINT64_MAX) {
      if (const uint64_t word = words_[i] & mask; word != 0)
        return DocumentId{64 * i + std::countr_zero(word)};
    }
    return std::nullopt;
  }

  /// REQUIRES: both have the same room.
  DocumentBits& operator&=(const DocumentBits& other) {
    assert(words_.size() == other.words_.size());
    for (size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
    return *this;
  }

 private:
  std::vector<uint64_t> words_;
};

}  // namespace xylem::reader
