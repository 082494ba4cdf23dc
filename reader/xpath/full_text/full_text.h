// `contains text`. Elements and text nodes are answered from the postings; any other text is split into
// words.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "indexfmt/text/word_forms.h"
#include "reader/matching/phrase.h"
#include "reader/view/nodes.h"
#include "reader/xpath/full_text/query_words.h"
#include "reader/xpath/full_text/word_condition.h"

namespace xylem::reader::xpath {

/// A selection, made ready for one corpus and its thread.
class FullText {
 public:
  FullText(const Selection& selection, Corpus& corpus);
  FullText(const FullText&) = delete;

  const Corpus& corpus() const { return corpus_; }

  bool matches(DocumentView& view, NodeRef node);
  bool matches(std::string_view text);

  /// Words of which every element and text node that matches holds one; nothing if there are no such words.
  std::optional<Lists> required_words() { return required_words(root_); }

 private:
  /// Words in a row.
  struct Term {
    std::vector<QueryWord> words;
    indexfmt::WordForms* stemmer = nullptr;  ///< null without stemming
    bool stemmed_as_indexed = false;
    std::vector<Lists> lists;  ///< of each word, once they are looked up
    std::optional<Phrase> phrase;
  };

  WordCondition compile(const Selection& selection);
  WordCondition compile_words(const Selection& selection);
  WordCondition add_term(std::vector<QueryWord> words, const Selection::Options& options);
  bool accepts(const Term& term, const QueryWord& wanted, std::string_view word);
  Lists look_up(const Term& term, const QueryWord& wanted);
  Term& opened(size_t number);
  std::optional<Lists> required_words(const WordCondition& condition);

  Corpus& corpus_;
  indexfmt::WordSplitter splitter_;
  indexfmt::WordSplitter wildcard_splitter_;
  indexfmt::WordForms forms_;  // with no stemmer
  PhraseBreaks breaks_;
  std::deque<indexfmt::WordForms> stemmers_;
  std::deque<Term> terms_;
  WordCondition root_;
  std::string scratch_;
};

}  // namespace xylem::reader::xpath
