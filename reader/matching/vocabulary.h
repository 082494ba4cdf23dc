// The words of an index, and the lists and statistics behind each.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/word_forms.h"
#include "reader/view/corpus.h"

namespace xylem::reader {

/// Where some words stand, by kind of text. `exact` words can be matched but are never scored.
struct WordLists {
  Lists text{Lane::words};
  Lists heavy_text{Lane::words};  ///< those of `text` that stand in heavy elements
  Lists exact_text{Lane::words};
  Lists attributes{Lane::attribute_words};
  Lists exact_attributes{Lane::attribute_words};
  Lists values{Lane::tokens};  ///< for a range, which has no words: a tag of each element that may be in it

  /// REQUIRES: the lists are of other words.
  void add(const WordLists& other);

  /// Scored and exact together.
  Lists all_text() const;
  Lists all_attributes() const;
};

/// The unit that statistics are kept for: a stem if the index has a language, and else a word.
struct TermStatistics {
  uint64_t documents = 0;
  uint64_t elements = 0;  ///< that have it among their own scored words
};

/// A word is a spelling, as WordSplitter gives it (indexfmt/text/word_forms.h). Belongs to the corpus's
/// thread.
class Vocabulary {
 public:
  explicit Vocabulary(Corpus& corpus);

  indexfmt::WordForms& forms() { return forms_; }
  bool stems() const { return forms_.stems(); }

  /// The word's stem, or the word itself without a language.
  std::string term_of(std::string_view word) { return forms_.term(word); }

  /// The words that any version has had for a term, in order.
  std::vector<std::string> words_of(std::string_view term);

  /// The words that a word of a query asks for, in order: itself, and its spellings in any version.
  std::vector<std::string> spellings_of(std::string_view typed);

  /// REQUIRES: the words are distinct.
  WordLists lists(std::span<const std::string> words);

  /// In the snapshot. `term_lists` are those of `words_of(term)`.
  TermStatistics statistics(std::string_view term, const WordLists& term_lists);

  /// TermStatistics::elements alone, which needs no lists.
  uint64_t elements_with(std::string_view term) { return static_cast<uint64_t>(tally(term).second); }

  /// Visits, once, each word that any version has had and whose plain form begins with `prefix`.
  using VisitWord = std::function<void(std::string_view word, std::string_view plain)>;
  void for_each_word(std::string_view prefix, const VisitWord& visit);

  /// The kinds of key under which this index can have words.
  std::span<const KeyKind> kinds() const { return kinds_; }

 private:
  indexfmt::Tally tally(std::string_view term);
  void for_each_plain_word(std::string_view prefix, const VisitWord& visit);

  Corpus& corpus_;
  indexfmt::WordForms forms_;
  std::vector<KeyKind> kinds_;
};

}  // namespace xylem::reader
