// The words of whole snapshots, counted from their lists and without reading any text.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "reader/search/concordance/word_count.h"
#include "reader/search/query/lexicon.h"

namespace xylem::reader::search {

/// Visits the key of each word that any version has had and that begins with `prefix`, which is such a key
/// too. `most` is its number of stored positions, so the snapshot has it no more often.
void for_each_listed_word(Lexicon& lexicon, const std::string& prefix,
                          const std::function<void(const std::string& key, uint64_t most)>& visit);

/// Its uses and its documents in the snapshot.
WordCount count_listed_word(Lexicon& lexicon, const std::string& key);

/// How the snapshot writes the word, judged by its first few uses; empty if it has none.
std::string written_form(Lexicon& lexicon, const std::string& key);

}  // namespace xylem::reader::search
