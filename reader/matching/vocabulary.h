// The words of an index, and the lists and statistics behind each.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/stemmer.h"
#include "reader/view/corpus.h"

namespace xylem::reader {

/// Where some words stand, by kind of text. `exact` words can be matched but are never scored.
struct WordLists {
  Lists text{Lane::words};
  Lists exact_text{Lane::words};
  Lists attributes{Lane::attribute_words};
  Lists exact_attributes{Lane::attribute_words};

  /// Scored and exact together.
  Lists all_text() const;
  Lists all_attributes() const;
};

/// The unit that statistics are kept for: a stem if the index has a language, and else a word.
struct TermStatistics {
  uint64_t documents = 0;
  uint64_t elements = 0;  ///< that have it among their own scored words
};

/// All words are folded ones, as WordSplitter gives them. Belongs to the corpus's thread.
class Vocabulary {
 public:
  explicit Vocabulary(Corpus& corpus);

  bool stems() const { return stemmer_.has_value(); }

  /// The word's stem, or the word itself without a language.
  std::string term_of(std::string_view word);

  /// The words that any version has had for a term, in order.
  std::vector<std::string> words_of(std::string_view term);

  /// The words must be distinct.
  WordLists lists(std::span<const std::string> words);

  /// In the snapshot. `term_lists` are those of `words_of(term)`.
  TermStatistics statistics(std::string_view term, const WordLists& term_lists);

  /// TermStatistics::elements alone, which needs no lists.
  uint64_t elements_with(std::string_view term) { return static_cast<uint64_t>(tally(term).second); }

  /// Visits each distinct word that any version has had and that begins with `prefix`, in order.
  void for_each_word(std::string_view prefix, const std::function<void(std::string_view)>& visit);

  /// The kinds of key under which this index can have words.
  std::span<const KeyKind> kinds() const { return kinds_; }

 private:
  indexfmt::Tally tally(std::string_view term);

  Corpus& corpus_;
  std::optional<indexfmt::Stemmer> stemmer_;
  std::vector<KeyKind> kinds_;
};

}  // namespace xylem::reader
