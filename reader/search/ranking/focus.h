// Picks the best elements of a document, none inside another.
//
// Taken from the best down, an element is picked unless it overlaps one that was. That is the same as picking
// the outermost elements that beat all inside them, which can be done as a sweep closes them.
#pragma once

#include <optional>
#include <vector>

#include "reader/search/ranking/scorer.h"
#include "reader/search/ranking/surroundings.h"
#include "reader/search/ranking/top_hits.h"

namespace xylem::reader::search {

/// What a score is multiplied by. bm25 compares an element only with those of its name, so without this a
/// long section that mentions a word here and there would beat the paragraph that is about it.
double focus_factor(Model model, const Element& element);

class Focus {
 public:
  /// Elements are picked by their own scores. What `surroundings` gives, unless it is null, is added
  /// afterwards.
  Focus(Scorer& scorer, Surroundings* surroundings, TopHits& top)
      : scorer_(scorer), surroundings_(surroundings), top_(top) {}

  /// Takes every element of a sweep over a whole document and all terms.
  void add(DocumentView& view, const Sweep::Visit& visit);

 private:
  /// What the closed children of an open element have come to.
  struct Inside {
    TopHits picks;
    double best = -1;
    uint64_t parts = 0;  ///< children with matches; one that is running text counts as two
  };

  bool is_running_text(DocumentView& view, const Element& element);

  Scorer& scorer_;
  Surroundings* surroundings_;
  TopHits& top_;
  std::vector<Inside> by_depth_;
};

}  // namespace xylem::reader::search
