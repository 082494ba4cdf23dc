// Lists of the commonest words, and of the words that stand near a query's matches.
//
// An exact count from the lists takes time, but a bound on it is at hand. So words are counted in the order
// of their bounds, until the next bound cannot beat the worst word that is wanted.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "reader/search/concordance/match_cursor.h"
#include "reader/search/concordance/word_count.h"

namespace xylem::reader::search {

struct WordList {
  std::vector<WordCount> best;      ///< the best first
  std::function<uint64_t()> total;  ///< the number of all its words, which may take long
};

/// Which words are listed. All that it refers to must outlive the list.
struct WordChoice {
  Lexicon& lexicon;
  std::span<const Targets> targets;  ///< for each corpus; none to count from the dictionary
  std::string prefix;                ///< of the words' keys
  uint64_t wanted;
};

WordList commonest_words(const WordChoice& choice);

/// The words within `window` places of each match, ranked by logDice.
WordList collocates(const WordChoice& choice, MatchCursor& matches, uint64_t window);

}  // namespace xylem::reader::search
