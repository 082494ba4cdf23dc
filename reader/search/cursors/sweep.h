// The weighted frequencies of terms in all elements of a subtree, in one pass over their matches.
//
// An element's frequency is its own matches times its weight, plus the decay times each child's frequency,
// added in document order. So it depends on the element's subtree alone, and comes out the same, to the last
// bit, whether the sweep covers a whole document or that element, all terms or that term. Memory grows with
// depth only.
#pragma once

#include <span>
#include <vector>

#include "reader/search/cursors/term_cursor.h"

namespace xylem::reader::search {

struct Frequency {
  double weighted = 0;
  bool present = false;  ///< also through `exact` words, which add nothing
};

class Sweep {
 public:
  struct Visit {
    PathId path{};
    TokenIndex start = 0;
    TokenIndex end = 0;
    bool has_own_matches = false;
    std::vector<Frequency> frequencies;  ///< for each of the cursors; only those of swept terms mean anything
  };

  /// The cursors and weights must outlive the sweep.
  Sweep(std::span<TermCursor> cursors, const PathWeights& weights, double decay);

  /// With `paths`, only elements of those are visited.
  /// REQUIRES: a path that is listed has all below it listed.
  void begin(DocumentView& view, const Element& top, std::span<const size_t> terms,
             const std::vector<bool>* paths = nullptr);

  /// Stops following all other terms.
  void keep_only(std::span<const size_t> terms);

  /// The next element that holds a match, children before their parent; null after the last.
  Visit* next();

 private:
  /// The matches of one term in one lane.
  struct Stream {
    size_t term;
    Lane lane;
    Match match{};
    TokenIndex token = 0;    ///< that holds the first word of the match; kNoToken at the end
    uint64_t token_end = 0;  ///< in the lane
  };

  /// An open element.
  struct Frame {
    PathId path;
    TokenIndex start;
    TokenIndex end;
    bool has_own_matches = false;
  };

  /// One term in one open element.
  struct Cell {
    uint64_t own = 0;
    double below = 0;
    bool present = false;
  };

  bool is_wanted(PathId path) const;
  void advance(Stream& stream, uint64_t from);
  void take_token(Stream& stream);
  void open_down_to(TokenIndex token, PathId path);
  void close();

  std::span<TermCursor> cursors_;
  const PathWeights& weights_;
  double decay_;

  DocumentView* view_ = nullptr;
  const PathSummary* summary_ = nullptr;
  Element top_;
  const std::vector<bool>* paths_ = nullptr;
  std::vector<size_t> terms_;
  std::vector<Stream> streams_;
  std::vector<Frame> frames_;  // each is the parent of the next
  std::vector<Cell> cells_;    // a row for each frame, and beyond them blank ones
  Visit visit_;
};

}  // namespace xylem::reader::search
