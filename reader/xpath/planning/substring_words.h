// Finds the words of any text that has a given substring, so that contains() can start from the postings.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "indexfmt/text/diacritics.h"
#include "reader/view/corpus.h"

namespace xylem::reader::xpath {

/// Folded letters that must stand within one word.
struct WordPart {
  std::string text;
  bool begins_word = false;
  bool ends_word = false;
};

/// Clusters fold independently of each other, so the inner clusters of a substring fold as they do in any
/// text that has it. Only the first and the last can join what stands beside them.
std::optional<WordPart> longest_word_part(std::string_view substring, indexfmt::Diacritics diacritics);

/// Nothing if that takes a look at more than `most_words` words.
std::optional<Lists> words_with(Corpus& corpus, const WordPart& part, uint64_t most_words);

}  // namespace xylem::reader::xpath
