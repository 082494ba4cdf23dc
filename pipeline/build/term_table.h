// A dictionary while it is being built: a hash table of keys, each with its positions as varint gaps in a
// chain of ever larger slices. All of it lies in one arena.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "indexfmt/catalog/runs.h"
#include "indexfmt/lists/entry.h"
#include "indexfmt/lists/keys.h"
#include "pipeline/build/arena.h"

namespace xylem::pipeline {

using namespace indexfmt;

/// The key's bytes follow it in memory.
struct Term {
  uint8_t* first_slice;  ///< null while there is at most one position, which is then `last`
  uint8_t* tail;
  Term* counted_as;  ///< whose tally this word adds to
  Tally tally;
  uint32_t count;
  uint32_t last;
  uint32_t document_mark;  ///< the last document and element that were counted
  uint32_t element_mark;
  uint32_t key_size;
  uint16_t room;  ///< in the slice at `tail`
  uint16_t slice_size;

  std::string_view key() const { return {reinterpret_cast<const char*>(this + 1), key_size}; }
};

/// The documents of a segment, in each lane of words.
struct DocumentSpans {
  std::vector<DocumentSpan> words;
  std::vector<DocumentSpan> attribute_words;

  /// `begin` is the segment's place on the tape.
  void add(const DocumentRow& row, const Offsets& begin);
  std::span<const DocumentSpan> of(KeyKind kind) const;
};

class TermTable {
 public:
  TermTable();

  /// A new term is all zeros.
  Term& find_or_add(KeyKind kind, std::string_view rest) {
    return find_or_add(kind, rest, prepare(kind, rest));
  }
  Term& find_or_add(std::string_view key) { return find_or_add(kind_of(key), key.substr(1)); }

  /// The same in three steps. Taking each for many keys before the next lets their cache misses overlap.
  uint64_t prepare(KeyKind kind, std::string_view rest) const;
  void fetch(uint64_t hash) const {
    const Term* term = slots()[hash & mask_].term;
    __builtin_prefetch(term);
    if (term != nullptr) __builtin_prefetch(term + 1);
  }
  Term& find_or_add(KeyKind kind, std::string_view rest, uint64_t hash);

  /// Positions ascend, and count from the start of the segment.
  void add_position(Term& term, uint32_t position) {
    if (term.count++ > 0) {
      if (term.first_slice == nullptr) put_gap(term, term.last);
      put_gap(term, position - term.last);
    }
    term.last = position;
  }

  size_t size() const { return size_; }

  /// With what writing it will take.
  size_t memory() const { return arena_.memory() + (mask_ + 1) * sizeof(Slot) + size_ * 16; }

  void write(Sink& sink, const DocumentSpans& documents) const;

 private:
  struct Slot {
    uint64_t hash;
    Term* term;
  };

  Slot* slots() const { return reinterpret_cast<Slot*>(slots_.data()); }
  Term& add(Slot& slot, uint64_t hash, KeyKind kind, std::string_view rest);
  void grow();
  void add_slice(Term& term);

  void put_gap(Term& term, uint32_t gap) {
    for (;; gap >>= 7) {
      if (term.room == 0) add_slice(term);
      --term.room;
      *term.tail++ = static_cast<uint8_t>(gap < 0x80 ? gap : gap | 0x80);
      if (gap < 0x80) return;
    }
  }

  Arena arena_;
  Pages slots_;
  size_t mask_;
  size_t size_ = 0;
};

}  // namespace xylem::pipeline
