#include "reader/xpath/planning/substring_words.h"

#include "indexfmt/text/words.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

/// A word that was cut keeps well over this many bytes of its beginning.
constexpr size_t kLongestPart = 100;

std::string_view inner_clusters(std::string_view text, Folder& folder) {
  size_t begin = 0;
  if (folder.combines(text, 0)) folder.fold_cluster(text, begin);
  size_t end = begin;
  for (size_t at = begin; at < text.size(); folder.fold_cluster(text, at)) end = at;
  return text.substr(begin, end - begin);
}

bool has_separator(std::string_view text) {
  return text.find_first_of(" \t\n,.;:!?()-\"") != std::string_view::npos;
}

}  // namespace

std::optional<WordPart> longest_word_part(std::string_view substring, Diacritics diacritics) {
  Folder folder(diacritics);
  const std::string_view inner = inner_clusters(substring, folder);
  WordSplitter splitter(WordRules{diacritics});
  std::optional<WordPart> longest;
  for (splitter.reset(inner); splitter.next();) {
    const size_t size = splitter.word().size();
    if (size > kLongestPart || (longest && size <= longest->text.size())) continue;
    longest = {
        std::string(splitter.word()),
        has_separator(inner.substr(0, splitter.begin()).substr(std::max<size_t>(splitter.begin(), 1) - 1)),
        has_separator(inner.substr(splitter.end(), 1))};
  }
  return longest;
}

std::optional<Lists> words_with(Corpus& corpus, const WordPart& part, uint64_t most_words) {
  Lists lists{Lane::words};
  MergedCursor keys = corpus.dictionaries().cursor(Dictionary::words);
  for (const KeyKind kind : {KeyKind::word, KeyKind::exact_word}) {
    const std::string prefix = make_key(kind, part.begins_word ? std::string_view(part.text) : "");
    for (keys.seek(prefix); keys.within(prefix); keys.next()) {
      if (most_words-- == 0) return std::nullopt;
      corpus.poll();
      const std::string_view word = without_suffix(keys.key().substr(1));
      const bool has_part =
          part.ends_word ? word.ends_with(part.text) : word.find(part.text) != std::string_view::npos;
      const bool was_cut = word.size() > kLongestPart && word.find('#') != std::string_view::npos;
      if (has_part || was_cut) lists.add(keys);
    }
  }
  return lists;
}

}  // namespace xylem::reader::xpath
