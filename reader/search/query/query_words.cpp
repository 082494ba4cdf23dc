#include "reader/search/query/query_words.h"

#include "indexfmt/text/utf8.h"
#include "reader/search/query/syntax.h"

namespace xylem::reader::search {

using namespace indexfmt;

std::vector<QueryWord> split_query_words(WordSplitter& splitter, std::string_view text) {
  std::vector<QueryWord> typed;
  size_t last_end = 0;
  for (splitter.reset(text); splitter.next(); last_end = splitter.end()) {
    const bool attached = !typed.empty() && splitter.begin() <= last_end;
    if (!attached || !splitter.unspaced() || !typed.back().unspaced)
      typed.push_back({{}, splitter.unspaced(), attached});
    typed.back().words.emplace_back(splitter.unspaced() ? without_suffix(splitter.word()) : splitter.word());
  }
  return typed;
}

bool fits_wildcards(std::string_view word, std::string_view pattern, bool open_end) {
  const char32_t any = first_char(kAnyCharacter);
  size_t in_word = 0;
  for (size_t at = 0; at < pattern.size();) {
    if (in_word == word.size()) return false;
    const char32_t wanted = take_char(pattern, at);
    if (take_char(word, in_word) != wanted && wanted != any) return false;
  }
  return open_end || in_word == word.size();
}

}  // namespace xylem::reader::search
