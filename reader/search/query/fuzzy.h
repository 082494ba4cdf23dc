#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "reader/matching/vocabulary.h"

namespace xylem::reader::search {

/// Words, each with its distance from another.
using NearWords = std::map<std::string, uint32_t>;

/// Adds every word of the corpus that at most `most_edits` turn into `word`. An edit inserts, deletes or
/// replaces a character, or swaps two neighbours.
void add_near_words(Corpus& corpus, const Vocabulary& vocabulary, std::string_view word, uint32_t most_edits,
                    NearWords& found);

}  // namespace xylem::reader::search
