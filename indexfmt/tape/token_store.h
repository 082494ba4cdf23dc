// The tokens of one segment: their blocks, a directory of where each block lies in the file and on the tape,
// and a tree of least levels through which the end or the parent of any node is found in logarithmic time.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "indexfmt/codec/table.h"
#include "indexfmt/tape/token_block.h"

namespace xylem::indexfmt {

class TokenStore;

/// Moves a place on the tape past a token.
inline void advance(Offsets& place, Token token, const TokenSizes& sizes) {
  ++place[Lane::tokens];
  place[Lane::bytes] += sizes.source;
  place[token.kind == TokenKind::start ? Lane::attribute_words : Lane::words] += sizes.words;
  if (token.exact) place[Lane::exact_words] += sizes.words;
}

class TokenStoreWriter {
 public:
  explicit TokenStoreWriter(Sink& blocks);

  void add(Token token, Level level, const TokenSizes& sizes, const Step& step);

  /// Adds a block as it is stored, if it is full and would be a block here too. Says whether it did.
  bool copy_block(const TokenStore& store, uint64_t block);

  /// Of all that was added.
  const Offsets& size() const { return size_; }

  /// After this, `directory` and `levels` have their sections.
  void finish();
  std::string_view directory() const { return directory_sink_.bytes(); }
  std::string_view levels() const { return levels_sink_.bytes(); }

 private:
  void add_directory_row();
  void close_block();

  Sink& blocks_;
  Sink directory_sink_;
  Sink levels_sink_;
  TableWriter directory_;
  TokenBlockBuilder block_;
  std::string encoded_;
  Offsets size_;
  uint64_t aside_bytes_ = 0;
  std::vector<Level> least_levels_;
};

class TokenStore {
 public:
  TokenStore() = default;
  TokenStore(Region blocks, Region directory, Region levels, const Extent& extent);

  uint64_t block_count() const { return divide_up(extent_.size.tokens(), kBlockTokens); }

  /// Places in the block are on the tape, but those of asides are within the segment.
  void load(uint64_t block, std::span<const Level> depths, TokenBlock& out) const;

  /// The block that holds a position, on the tape, of a lane other than tokens.
  uint64_t block_holding(Lane lane, uint64_t position) const;

  /// The nearest block from `block` on, in either direction, with a token no deeper than `level`.
  std::optional<uint64_t> next_block_reaching(uint64_t block, Level level) const;
  std::optional<uint64_t> previous_block_reaching(uint64_t block, Level level) const;

 private:
  friend class TokenStoreWriter;

  struct Tier {
    uint64_t first_row;
    uint64_t size;
  };

  std::optional<uint64_t> search(uint64_t block, Level level, bool forward) const;
  std::optional<uint64_t> scan_siblings(size_t tier, uint64_t from, Level level, bool forward) const;

  Region blocks_;
  Table directory_;
  Table levels_;
  std::vector<Tier> tiers_;  // the first has a row for each block
  Extent extent_;
};

}  // namespace xylem::indexfmt
