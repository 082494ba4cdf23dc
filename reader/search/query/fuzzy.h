// The words near a word. The dictionary is walked in order, and once a prefix is too far away, all words
// that begin with it are passed over in one seek.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "reader/matching/vocabulary.h"

namespace xylem::reader::search {

/// Words, each with its distance from another.
using NearWords = std::map<std::string, uint32_t>;

/// Adds every word of the corpus whose plain form at most `most_edits` turn into the plain form `word`.
void add_near_words(Corpus& corpus, Vocabulary& vocabulary, std::string_view word, uint32_t most_edits,
                    NearWords& found);

}  // namespace xylem::reader::search
