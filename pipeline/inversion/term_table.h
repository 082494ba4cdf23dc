// A dictionary while it is being built: a hash table of keys, each with its positions in a chain of ever
// larger slices. Nearly all its time goes to cache misses, so a term is one cache line, terms lie in the
// order in which they came, which puts the common ones together, and look-ups can be overlapped
// (posting_chunk.h).
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "indexfmt/codec/prefetch.h"
#include "indexfmt/common_names.h"
#include "indexfmt/lists/entry.h"
#include "indexfmt/lists/keys.h"
#include "pipeline/inversion/document_spans.h"
#include "pipeline/inversion/term_key.h"
#include "pipeline/runtime/arena.h"
#include "pipeline/runtime/workers.h"

namespace xylem::pipeline {

enum class TermId : uint32_t { none };

struct alignas(64) Term {
  TermKey key;
  indexfmt::Tally tally;
  char* tail;  ///< null while there is at most one position, which is then `last`
  uint32_t count;
  uint32_t last;
  TermId counted_as;       ///< whose tally this word adds to
  uint32_t document_mark;  ///< the last document and element that were counted
  uint32_t element_mark;
  uint16_t room;        ///< in the slice at `tail`
  uint16_t slice_size;  ///< of that slice
};

class TermTable {
 public:
  TermTable();

  /// Terms never move.
  Term& operator[](TermId id) const { return groups_[raw(id) / kGroupTerms][raw(id) % kGroupTerms]; }

  /// A new term is all zeros but for its key.
  Term& term(std::string_view key) { return (*this)[find_or_add(key)]; }
  TermId find_or_add(std::string_view key) { return find_or_add(TermKey(key), TermKey(key).hash()); }

  TermId find_or_add(const TermKey& key, uint32_t hash) {
    Slot& slot = slot_for(key, hash);
    return slot.term == TermId::none ? add(slot, key, hash) : slot.term;
  }

  bool contains(std::string_view key) const {
    return slot_for(TermKey(key), TermKey(key).hash()).term != TermId::none;
  }

  /// Hints, in this order and well apart, that a key will be looked up.
  void fetch_slot(uint32_t hash) const { indexfmt::prefetch(&slots()[hash & mask_]); }
  void fetch_term(uint32_t hash) const {
    const Slot& first = slots()[hash & mask_];
    const Slot& likeliest = slots()[(hash + static_cast<size_t>(first.hash != hash)) & mask_];
    indexfmt::prefetch(&(*this)[likeliest.term]);
  }

  /// Positions ascend, count from the start of the segment, and are below 2^31.
  void add_position(Term& term, uint32_t position) {
    if (term.room < sizeof position) [[unlikely]] {
      if (term.count > 0) add_slice(term);
    }
    if (term.count++ > 0) put_gap(term, position - term.last);
    term.last = position;
  }

  size_t size() const { return size_; }

  size_t memory() const { return arena_.memory() + (mask_ + 1) * sizeof(Slot); }

  /// Ends the adding.
  void sort();

  /// After `sort`.
  void write(indexfmt::Sink& sink, const DocumentSpans& documents, Workers& workers) const;

 private:
  static constexpr size_t kGroupTerms = 128;

  struct Slot {
    uint32_t hash;
    TermId term;
  };

  /// A gap takes two bytes or four, and its lowest bit says which. That needs no branch either way.
  static void put_gap(Term& term, uint32_t gap) {
    const auto is_long = static_cast<uint32_t>(gap >= 0x8000);
    const uint32_t code = gap << 1 | is_long;
    char* const at = term.tail;
    term.tail = at + 2 + size_t{2} * is_long;
    term.room = static_cast<uint16_t>(term.room - 2 - 2 * is_long);
    std::memcpy(at, &code, sizeof code);
  }

  Slot* slots() const { return reinterpret_cast<Slot*>(slots_.data()); }

  /// The key's slot, or the free one that it would take.
  Slot& slot_for(const TermKey& key, uint32_t hash) const {
    for (size_t i = hash & mask_;; i = (i + 1) & mask_) {
      Slot& slot = slots()[i];
      if (slot.term == TermId::none || (slot.hash == hash && key == (*this)[slot.term].key)) return slot;
    }
  }

  TermId add(Slot& slot, const TermKey& key, uint32_t hash);
  void add_group();
  void grow();
  void add_slice(Term& term);

  Arena arena_;
  std::vector<Term*> groups_;
  Pages slots_;  // which `sort` turns into the list of terms
  size_t mask_;
  size_t size_ = 0;
};

}  // namespace xylem::pipeline
