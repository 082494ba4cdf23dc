// Chooses the passage of a hit that shows most of the query, and marks the matches in it.
#pragma once

#include "reader/search/ranking/scorer.h"
#include "reader/search/snippets/element_text.h"

namespace xylem::reader::search {

/// The `size` words of an element around its best matches. Of a term that is very frequent there, only the
/// first matches are weighed, so the time does not grow with the element.
WordRange best_window(Scorer& scorer, DocumentView& view, const Element& element, uint64_t size);

/// Sets the hit's snippet and matches. Gives the element that owns the first match, if there is one.
std::optional<TokenIndex> add_snippet(Scorer& scorer, DocumentView& view, const Element& element, Hit& hit);

}  // namespace xylem::reader::search
