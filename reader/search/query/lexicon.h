// The words, names and statistics of several corpora that are read as one.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "reader/search/query/fuzzy.h"
#include "reader/search/query/profile.h"

namespace xylem::reader::search {

/// Words that count as one: those of a stem, of a prefix, or near a fuzzy word.
struct WordGroup {
  std::vector<WordLists> lists;  ///< for each corpus
  TermStatistics statistics;

  /// The number of stored positions.
  uint64_t size(size_t corpus) const;
};
using WordGroupPointer = std::shared_ptr<const WordGroup>;

/// For each corpus, whether the words of each path are in the field.
using Field = std::vector<std::vector<bool>>;

/// All words are as WordSplitter gives them. Nothing that the snapshot lacks has a bearing on any statistic.
class Lexicon {
 public:
  /// Without `stemming`, a word finds only its own spellings.
  /// REQUIRES: the corpora have the same text settings.
  Lexicon(Corpora corpora, bool stemming);

  /// From now on a word or an element counts as there if any version has had it.
  void include_the_past() { includes_past_ = true; }

  const Corpora& corpora() const { return corpora_; }
  const indexfmt::TextSettings& settings() const { return corpora_.front()->store().settings().text; }
  bool stemming() const { return stemming_; }
  const Totals& totals() const { return totals_; }
  Profile& profile(size_t corpus = 0) const { return *profiles_[corpus]; }
  Vocabulary& vocabulary(size_t corpus) { return vocabularies_[corpus]; }

  /// The word's stem, if there is a language.
  std::string term_of(std::string_view word) { return vocabularies_.front().term_of(word); }

  /// What a word of a query finds: its spellings, and the other words of their stems. Words of one stem share
  /// a group.
  WordGroupPointer word(const std::string& word);

  /// Exactly these words, which are distinct.
  WordGroupPointer any_of(const std::vector<std::string>& words, const TermStatistics& statistics);

  /// The statistics of the commonest of some words.
  TermStatistics commonest(const std::vector<std::string>& words);

  /// The words, in order, whose plain form begins with `prefix` and passes the test.
  std::vector<std::string> with_prefix(std::string_view prefix,
                                       const std::function<bool(std::string_view)>& passes);
  NearWords near(std::string_view word, uint32_t most_edits);

  /// What lies in the elements or the text attribute that a pattern names; null if there are none.
  std::shared_ptr<const Field> field(const std::string& pattern);

  /// For each corpus, the paths of elements and attributes that a pattern names, or else those that a column
  /// of that name reads; empty if it is neither.
  Field named_paths(const std::string& name);
  bool names_column(const std::string& name);

  /// Of the elements of a name.
  double average_length(std::string_view name);

 private:
  Field paths_of_pattern(const std::string& pattern);
  bool occurs(const std::string& word, bool also_exact);
  std::vector<std::string> terms_of(const std::string& typed, const std::vector<std::string>& spellings);
  WordGroupPointer group_of(const std::vector<std::string>& terms);

  Corpora corpora_;
  bool stemming_;
  bool includes_past_ = false;
  std::vector<std::shared_ptr<Profile>> profiles_;
  std::vector<Vocabulary> vocabularies_;
  Totals totals_;
  std::map<std::vector<std::string>, WordGroupPointer> by_terms_;
  std::map<std::vector<std::string>, WordGroupPointer> by_spellings_;
};

}  // namespace xylem::reader::search
