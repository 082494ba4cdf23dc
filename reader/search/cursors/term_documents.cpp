#include "reader/search/cursors/term_documents.h"

#include <algorithm>

namespace xylem::reader::search {

using namespace indexfmt;

TermDocuments::TermDocuments(Corpus& corpus, const WordLists& lists, const Shelf& shelf, Counted counted,
                             const PathWeights& weights, const Term& term, uint64_t matches_per_word) {
  const auto open = [&](const Lists& some, double factor) {
    for (std::unique_ptr<DocumentCursor>& cursor : DocumentCursor::open(corpus, some, shelf)) {
      size_ += cursor->size();
      if (factor == 0) cursor->ignore_counts();
      lists_.push_back({std::move(cursor), factor, &some == &lists.heavy_text});
    }
  };
  const bool weighs = counted != Counted::nothing;
  const double greatest = weighs ? weights.greatest() * static_cast<double>(matches_per_word) : 0;
  // A phrase belongs to an element that may weigh more than those of its words.
  const bool parts_heavy_words = weighs && term.groups.size() == 1 && matches_per_word == 1;
  const double light = parts_heavy_words ? weights.greatest_light() : greatest;
  open(lists.text, light);
  if (parts_heavy_words && counted == Counted::light) {
    // Sums must be exact where they cancel.
    if (weights.add_exactly() && light > 0) open(lists.heavy_text, -light);
  } else if (greatest > light) {
    open(lists.heavy_text, greatest - light);
  }
  open(lists.attributes, greatest);
  open(lists.values, greatest);
  open(lists.exact_text, 0);
  open(lists.exact_attributes, 0);
}

uint64_t TermDocuments::first_possible(uint64_t from) {
  uint64_t first = kEnd;
  for (const List& list : lists_) first = std::min(first, list.cursor->first_possible(from));
  return first;
}

Frequency TermDocuments::most_in(uint64_t document) {
  Frequency most;
  for (const List& list : lists_) {
    if (list.cursor->seek(document) == document)
      most = {most.weighted + list.factor * static_cast<double>(list.cursor->count()), true};
  }
  return most;
}

void TermDocuments::note_bounds(uint64_t from, uint64_t end) {
  for (List& list : lists_) {
    list.bounds = list.cursor->bounds(from, end);
    uint64_t count = 0;
    for (const CountBound& bound : list.bounds) count = std::max(count, bound.count);
    list.most = std::max(list.factor, 0.0) * static_cast<double>(count);
  }
}

}  // namespace xylem::reader::search
