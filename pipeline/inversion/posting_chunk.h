// Postings on their way from the inverter into a term table.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/inversion/term_table.h"

namespace xylem::pipeline {

class PostingChunk {
 public:
  struct Posting {
    TermKey key;
    uint32_t position;
    uint32_t note;  ///< for whoever takes it out
  };

  /// So many are added to the table at once, so that their cache misses overlap.
  static constexpr size_t kBatch = 128;

  bool is_full() const { return postings_.size() >= kCapacity; }

  void push(std::string_view key, uint32_t position) {
    if (key.size() > TermKey::kMaxShort) return push_long({}, key, position, 0);
    push(TermKey(key), position, 0);
  }

  /// 16 bytes can be read from the start of `word`.
  void push_word(KeyKind kind, std::string_view word, uint32_t position, uint32_t note) {
    if (word.size() < TermKey::kMaxShort) return push(TermKey(kind, word), position, note);
    const auto first = static_cast<char>(kind);
    push_long({&first, 1}, word, position, note);
  }

  /// Moves all into the table. For each batch, `visit` is called with its postings and the ids of their
  /// terms.
  template <class Visit>
  void move_to(TermTable& table, Visit visit) {
    point_to_long_keys();
    std::array<TermId, kBatch> ids;
    for (size_t done = 0; done < postings_.size(); done += kBatch) {
      const std::span batch = std::span(postings_).subspan(done, std::min(kBatch, postings_.size() - done));
      add(batch, table, ids);
      visit(std::span<const Posting>(batch), std::span<const TermId>(ids).first(batch.size()));
    }
    postings_.clear();
    long_keys_.clear();
    long_key_bytes_.clear();
  }

 private:
  static constexpr size_t kCapacity = 4096;

  struct LongKey {
    size_t posting;
    size_t size;
  };

  /// Filled in place: copying a struct that was just written field by field stalls the processor.
  void push(TermKey key, uint32_t position, uint32_t note) {
    Posting& posting = postings_.emplace_back();
    posting.key = key;
    posting.position = position;
    posting.note = note;
  }

  void push_long(std::string_view head, std::string_view rest, uint32_t position, uint32_t note);
  void point_to_long_keys();
  static void add(std::span<const Posting> batch, TermTable& table, std::span<TermId, kBatch> ids);

  std::vector<Posting> postings_;
  std::vector<LongKey> long_keys_;
  std::string long_key_bytes_;  // it moves as it grows, so their postings get their keys last
};

}  // namespace xylem::pipeline
