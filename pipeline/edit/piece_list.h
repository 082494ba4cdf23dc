// Builds the piece table of a new version. Pieces that are neighbours on the tape are joined, so that the
// table stays as short as it can be.
#pragma once

#include <algorithm>
#include <cassert>

#include "reader/view/corpus.h"

namespace xylem::pipeline {

/// Puts a piece table together from new pieces and from slices of other tables.
class PieceList {
 public:
  void append(const indexfmt::Piece& piece) {
    if (piece.extent.size.tokens() == 0) return;
    if (pieces_.empty() || pieces_.back().extent.end() != piece.extent.begin) return pieces_.push_back(piece);
    pieces_.back().extent.size += piece.extent.size;
    pieces_.back().least_level = std::min(pieces_.back().least_level, piece.least_level);
  }

  /// What a view has between two places. REQUIRES: `to` does not lie past its end.
  void append(reader::DocumentView& view, indexfmt::Offsets from, const indexfmt::Offsets& to) {
    assert(to.tokens() <= view.token_count());
    if (from.tokens() >= to.tokens()) return;
    for (size_t i = view.piece_holding(indexfmt::Lane::tokens, from.tokens()); from.tokens() < to.tokens();
         ++i) {
      indexfmt::Piece piece = view.pieces()[i];
      const indexfmt::Offsets& end =
          view.piece_start(i + 1).tokens() < to.tokens() ? view.piece_start(i + 1) : to;
      const indexfmt::Extent part{piece.extent.begin + (from - view.piece_start(i)), end - from};
      if (part != piece.extent) {
        piece = {part, view.corpus().tape().least_level(part.begin.tokens(), part.end().tokens())};
      }
      append(piece);
      from = end;
    }
  }

  const indexfmt::Pieces& pieces() const { return pieces_; }

 private:
  indexfmt::Pieces pieces_;
};

}  // namespace xylem::pipeline
