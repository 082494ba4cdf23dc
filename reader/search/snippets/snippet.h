// Chooses the passage of a hit that shows most of the query, and marks the matches in it.
#pragma once

#include "reader/search/ranking/scorer.h"
#include "reader/search/snippets/element_text.h"

namespace xylem::reader::search {

/// Positions of one lane, and the matches among them.
struct Window {
  /// A word, or the words of a phrase without slop.
  struct Mark {
    uint64_t first;
    uint64_t last;
    size_t term;
  };

  Lane lane = Lane::words;
  uint64_t begin = 0;
  uint64_t end = 0;
  std::vector<Mark> marks;  ///< in order of their first words
};

/// The `size` words of an element that show most of the query. Of a term that is very frequent there, only
/// the first matches are weighed, so the time does not grow with the element.
Window best_window(Scorer& scorer, DocumentView& view, const Element& element, uint64_t size);

/// Sets the hit's snippet and matches. Gives the element that owns the first match, if there is one.
std::optional<TokenIndex> add_snippet(Scorer& scorer, DocumentView& view, const Element& element, Hit& hit);

}  // namespace xylem::reader::search
