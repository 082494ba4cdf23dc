// The words of a clause, as the index's rules split them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/words.h"

namespace xylem::reader::search {

using Words = std::vector<std::string>;

/// What was typed as one word. In an unspaced script the index has a word for each of its characters.
struct QueryWord {
  Words words;  ///< none has kWordStart
  bool unspaced = false;
  bool attached = false;  ///< nothing stands between it and the word before
};

std::vector<QueryWord> split_query_words(indexfmt::WordSplitter& splitter, std::string_view text);

/// Whether a word fits a pattern in which kAnyCharacter stands for one character. With `open_end`, it may go
/// on.
bool fits_wildcards(std::string_view word, std::string_view pattern, bool open_end);

}  // namespace xylem::reader::search
