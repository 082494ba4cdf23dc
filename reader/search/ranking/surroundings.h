// What the model `context` adds to an element's own score. A paragraph is short, and often leaves its subject
// to the elements around it: its document, its parent, and the headings above it.
//
// All three are read from counts of matches, which are differences of ranks, and from the same statistics as
// bm25's. So they cost little, and depend neither on the order in which elements are asked about nor on how
// the index came to be.
#pragma once

#include <string>
#include <vector>

#include "reader/search/ranking/root_finder.h"
#include "reader/search/ranking/scorer.h"

namespace xylem::reader::search {

class Surroundings {
 public:
  /// The scorer must outlive it.
  explicit Surroundings(Scorer& scorer) : scorer_(scorer), roots_(scorer.corpus(), scorer.profile()) {}

  /// The most that a term can add to any element.
  double ceiling(size_t term) const;

  /// The same for a document that has the term at most `count` times, and whose root has this basis at best.
  double bound(size_t term, Basis of_root, double count) const;

  /// The most that all terms can add to an element of a document.
  double bound(DocumentView& view);

  /// 0 for a root. It is cheapest for an element near the last one.
  double score(DocumentView& view, const Element& element);

  /// A line for each part that adds something.
  std::string explain(DocumentView& view, const Element& element);

 private:
  using TermSet = std::vector<bool>;

  struct Parts {
    double document = 0;
    double parent = 0;
    double headings = 0;
  };

  struct Ancestor {
    Element element;
    TermSet in_headings_above;
    TermSet in_headings;  ///< with its own
    TokenIndex heading_end = 0;
    std::optional<double> score;  ///< as a parent

    const TermSet& headings_over(const Element& child) const {
      return child.start() > heading_end ? in_headings : in_headings_above;
    }
  };

  bool counts(size_t term) const;
  double bm25(DocumentView& view, const Element& element, bool is_root);
  void enter(DocumentView& view);
  void open_ancestors(DocumentView& view, const Element& element);
  void read_heading(DocumentView& view, Ancestor& ancestor);
  Parts parts(DocumentView& view, const Element& element);

  Scorer& scorer_;
  RootFinder roots_;
  uint64_t view_serial_ = 0;
  double document_score_ = 0;
  double bound_ = 0;
  std::vector<Ancestor> ancestors_;  // of the last element, the root first
};

}  // namespace xylem::reader::search
