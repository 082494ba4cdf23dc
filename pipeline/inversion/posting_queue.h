// A short queue between the inverter and its term table, which hides the wait for memory.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "pipeline/inversion/term_table.h"

namespace xylem::pipeline {

/// Holds keys and positions back, and adds them to a table in a batch, so that their cache misses overlap.
class PostingQueue {
 public:
  /// The queue must be empty.
  void move_to(TermTable& table) { table_ = &table; }
  TermTable& table() const { return *table_; }

  size_t size() const { return size_; }
  bool is_full() const { return size_ == kCapacity; }

  void push(std::string_view key, uint32_t position) {
    push(TermKey(key.size() > TermKey::kMaxShort ? long_keys_[size_].assign(key) : key), position);
  }

  /// 16 bytes can be read from the start of `word`.
  void push_word(KeyKind kind, std::string_view word, uint32_t position) {
    if (word.size() < TermKey::kMaxShort) return push(TermKey(kind, word), position);
    push(TermKey(long_keys_[size_].assign(1, static_cast<char>(kind)).append(word)), position);
  }

  /// Adds the positions. Then calls `visit` with the place in the queue, the id and the term of each.
  template <class Visit>
  void flush(Visit visit) {
    TermTable& table = *table_;
    const size_t size = std::exchange(size_, 0);
    for (size_t i = 0; i < size; ++i) table.fetch_slot(items_[i].hash = items_[i].key.hash());
    for (size_t i = 0; i < size; ++i) table.fetch_term(items_[i].hash);
    std::array<TermId, kCapacity> ids;
    for (size_t i = 0; i < size; ++i) {
      ids[i] = table.find_or_add(items_[i].key, items_[i].hash);
      indexfmt::prefetch(table[ids[i]].tail);
    }
    for (size_t i = 0; i < size; ++i) {
      Term& term = table[ids[i]];
      table.add_position(term, items_[i].position);
      visit(i, ids[i], term);
    }
  }

  void flush() {
    flush([](size_t, TermId, const Term&) {});
  }

  static constexpr size_t kCapacity = 128;

 private:
  struct Item {
    TermKey key;
    uint32_t hash;
    uint32_t position;
  };

  void push(const TermKey& key, uint32_t position) { items_[size_++] = {key, 0, position}; }

  TermTable* table_ = nullptr;
  size_t size_ = 0;
  std::array<Item, kCapacity> items_{};
  std::array<std::string, kCapacity> long_keys_;
};

}  // namespace xylem::pipeline
