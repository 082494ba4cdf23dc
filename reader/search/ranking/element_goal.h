// Bounds the elements of a document by what its document lists say, so that most documents are never opened.
// No element has more of a term than its document.
#pragma once

#include <functional>

#include "reader/search/ranking/shelf_walk.h"
#include "reader/search/ranking/surroundings.h"
#include "reader/search/ranking/target_lengths.h"

namespace xylem::reader::search {

/// A WalkGoal.
class ElementGoal {
 public:
  /// The best that a document's root can have, and a target below it.
  struct Bases {
    Basis root;
    Basis below;
  };

  /// `rank` is given each document that has a chance. Unless it `prunes`, that is any with the words.
  /// REQUIRES: with `surroundings`, some light path weighs more than 0.
  ElementGoal(Scorer& scorer, const Targets& targets, const Surroundings* surroundings, bool prunes,
              std::function<void(DocumentView&)> rank);

  Bases basis(uint64_t least_length) const {
    return {Scorer::basis(true, least_length, root_average_), scorer_.best_basis(false)};
  }
  Bases basis(uint64_t least_length, DocumentId document) const {
    return {Scorer::basis(true, least_length, root_average_),
            scorer_.basis_below_root(lengths_ ? lengths_->least(document) : 0, target_average_)};
  }

  double bound(size_t term, const Bases& bases, double frequency) const {
    const double own = std::max(targets_.may_be_root() ? scorer_.term_score(term, bases.root, frequency) : 0,
                                scorer_.term_score(term, bases.below, frequency));
    if (surroundings_ == nullptr) return own;
    return own + surroundings_->bound(term, bases.root, frequency / scorer_.weights().greatest_light());
  }

  bool has_heavy_words() const { return has_heavy_words_; }

  void rank(const ListedDocument& document);

 private:
  Scorer& scorer_;
  const Targets& targets_;
  const Surroundings* surroundings_;
  std::function<void(DocumentView&)> rank_;
  std::shared_ptr<TargetLengths> lengths_;
  double root_average_ = 0;  // these two are the greatest of any path
  double target_average_ = 0;
  bool has_heavy_words_;
};

}  // namespace xylem::reader::search
