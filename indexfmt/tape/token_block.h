// The structure columns of up to 256 consecutive tokens.
//
//   block := list(shape) shape_indexes source_sizes:string word_counts:string aside_sizes:string steps
//
// A shape is a distinct Token of the block, with the least value and the bit width of each size among the
// tokens of that shape. So an end tag or an indentation, which is always the same length, costs no bits but
// its index. A step is stored only where it is not one more than the sibling's before it.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "indexfmt/label.h"
#include "indexfmt/tape/offsets.h"
#include "indexfmt/tape/token.h"

namespace xylem::indexfmt {

inline constexpr size_t kBlockTokens = 256;

/// Guesses the steps of a block's elements from its tags alone.
class StepPredictor {
 public:
  uint64_t expected() const { return last_[depth_] + 1; }
  void start(uint64_t whole) {
    last_[depth_] = whole;
    last_[++depth_] = 0;
  }
  void end() {
    if (depth_ > 0) {
      --depth_;
    } else {
      last_[0] = 0;
    }
  }
  void reset() { last_[depth_ = 0] = 0; }

 private:
  std::array<uint64_t, kBlockTokens + 1> last_{};
  size_t depth_ = 0;
};

class TokenBlockBuilder {
 public:
  size_t size() const { return count_; }

  /// `step` matters for elements only.
  void add(Token token, const TokenSizes& sizes, const Step& step);

  /// Appends the block to `out` and starts another.
  void finish(std::string& out);

 private:
  static constexpr size_t kColumns = 3;

  struct Shape {
    uint64_t code;
    std::array<uint32_t, kColumns> least;
    std::array<uint32_t, kColumns> most;

    unsigned width(size_t column) const { return bits_for(most[column] - least[column]); }
    void put(std::string& out, uint64_t previous_code) const;
  };

  void put_column(std::string& out, size_t column);

  size_t count_ = 0;
  std::vector<Shape> shapes_;
  std::array<uint16_t, 2 * kBlockTokens> shape_table_{};  // open addressing; an index plus 1
  std::array<uint8_t, kBlockTokens> shape_of_{};
  std::array<std::array<uint32_t, kBlockTokens>, kColumns> sizes_{};
  StepPredictor predictor_;
  std::string steps_;
  std::string packed_;
};

/// A decoded block. Kinds and levels are decoded at once, each other column when it is first asked for.
class TokenBlock {
 public:
  // User-provided, so that creating a block does not clear, and so page in, columns that are never used.
  TokenBlock() {}  // NOLINT(modernize-use-equals-default)

  /// `depths` has the depth of every path. `begin` and `aside_begin` are the block's place on the tape.
  void load(ByteReader in, size_t count, const Offsets& begin, uint64_t aside_begin,
            std::span<const Level> depths);

  size_t size() const { return count_; }
  const Offsets& begin() const { return begin_; }
  const Token& token(size_t i) const { return shapes_[shape_of_[i]].token; }
  const Level* levels() const { return levels_.data(); }

  /// The place on the tape before token `i`, which may be `size()`.
  uint64_t offset(Lane lane, size_t i) const {
    return lane == Lane::tokens ? begin_.tokens() + i : sums(lane)[i];
  }
  uint64_t aside_offset(size_t i) const;

  /// The token that holds `position` of a lane other than tokens; `size()` if it lies after the block.
  size_t holder(Lane lane, uint64_t position) const;

  TokenSizes sizes(size_t i) const;
  Step step(size_t i) const;

  /// Whether any token of the block has an aside.
  bool has_asides() const { return has_asides_; }

 private:
  using Sums = std::array<uint64_t, kBlockTokens + 1>;

  struct Shape {
    Token token;
    Level level;
    std::array<uint32_t, 3> least;
    std::array<uint8_t, 3> width;
  };

  const Sums& sums(Lane lane) const {
    if (!is_decoded_[static_cast<size_t>(lane)]) decode(lane);
    return sums_[static_cast<size_t>(lane) - 1];
  }

  void load_shapes(ByteReader& block, std::span<const Level> depths);
  template <class Counts>
  void add_up(size_t column, Counts counts, uint64_t sum, Sums& out) const;
  void decode(Lane lane) const;
  void decode_steps() const;

  size_t count_ = 0;
  Offsets begin_;
  uint64_t aside_begin_ = 0;
  bool has_asides_ = false;
  mutable std::array<bool, kLanes.size()> is_decoded_{};
  mutable bool has_steps_ = false;
  std::vector<Shape> shapes_;
  std::array<std::string_view, 3> columns_;
  ByteReader step_bytes_;
  mutable std::vector<std::pair<size_t, std::string>> fractions_;
  std::array<uint32_t, kBlockTokens> shape_of_;
  std::array<Level, kBlockTokens> levels_;
  mutable std::array<Sums, kLanes.size() - 1> sums_;
  mutable Sums aside_sums_;
  mutable std::array<uint64_t, kBlockTokens> wholes_;
};

}  // namespace xylem::indexfmt
