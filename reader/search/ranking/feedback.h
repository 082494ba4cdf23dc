// Pseudo-relevance feedback in the manner of RM3, with its customary settings: ten hits, ten words, and half
// of the weight for the query as it was.
#pragma once

#include <map>
#include <string>

#include "reader/search/ranking/scorer.h"

namespace xylem::reader::search {

inline constexpr uint64_t kFeedbackHits = 10;

class Feedback {
 public:
  explicit Feedback(Lexicon& lexicon) : lexicon_(lexicon) {}

  /// Takes the words of a hit; of a long one, those around its best passage.
  void add(Scorer& scorer, DocumentView& view, const Element& element, double score);

  /// Adds the most telling words as optional ones. What was required or excluded stays so.
  SearchPlan expand(SearchPlan plan);

 private:
  struct Share {
    std::string word;  ///< the first that was seen of its term
    double weight = 0;
  };

  Lexicon& lexicon_;
  std::map<std::string, Share> shares_;  // by term
};

}  // namespace xylem::reader::search
