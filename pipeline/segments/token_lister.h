// Encodes the tokens of a segment, and lists them by their paths.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "indexfmt/segment/segment.h"
#include "pipeline/inversion/term_table.h"
#include "pipeline/runtime/relay.h"
#include "pipeline/runtime/spool.h"

namespace xylem::pipeline {

class TokenLister {
 public:
  explicit TokenLister(RelayPlan plan);

  void add(Token token, Level level, const indexfmt::TokenSizes& sizes, const indexfmt::Step& step) {
    Chunk& chunk = relay_.chunk();
    if (!step.fraction.empty()) [[unlikely]] {
      chunk.fractions.emplace_back(chunk.items.size(), step.fraction);
    }
    // Filled in place: copying a struct that was just written field by field stalls the processor.
    Item& item = chunk.items.emplace_back();
    item.token = token;
    item.level = level;
    item.sizes.source = sizes.source;
    item.sizes.aside = sizes.aside;
    item.sizes.words = sizes.words;
    item.whole_step = step.whole;
    indexfmt::advance(size_, token, sizes);
    if (chunk.items.size() == kChunkTokens) relay_.pass();
  }

  /// Of all that was added.
  const Offsets& size() const { return size_; }

  /// The dictionary `structure`, with all that was added. The caller may change it until the next token.
  TermTable& table();

  size_t memory() const { return relay_.memory(); }

  /// The sections of tokens. REQUIRES: `table` was called after the last token.
  void write(indexfmt::SegmentWriter& segment);

 private:
  static constexpr size_t kChunkTokens = 4096;

  struct Item {
    Token token;
    Level level;
    indexfmt::TokenSizes sizes;
    uint64_t whole_step;
  };

  struct Chunk {
    std::vector<Item> items;
    std::vector<std::pair<size_t, std::string>> fractions;  // of the few steps that have one, by item
  };

  size_t consume(Chunk& chunk);
  void list(Token token);

  alignas(64) Spool blocks_;
  indexfmt::TokenStoreWriter store_{blocks_.sink()};
  TermTable table_;
  std::vector<Term*> path_terms_;

  // All above is the consumer's.
  alignas(64) Offsets size_;
  Relay<Chunk> relay_;
};

}  // namespace xylem::pipeline
