// A search as it is run: a list of terms, each with its lists and statistics, and a condition over them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "reader/search/query/lexicon.h"
#include "reader/search/query/syntax.h"

namespace xylem::reader::search {

struct FieldRange {
  ValueRange values;
  std::vector<RangeLists> lists;  ///< for each corpus
};

/// What has a frequency and a score: one group, a phrase of several, or a range.
struct Term {
  std::string label;  ///< for people
  std::vector<WordGroupPointer> groups;
  uint32_t slop = 0;
  std::shared_ptr<const Field> field;       ///< null for anywhere
  double boost = 1;                         ///< with those of the brackets around it
  bool sought = true;                       ///< false under an exclusion
  std::shared_ptr<const FieldRange> range;  ///< with one, the only group has WordLists::values
  std::string column;                       ///< its name, if the field is one

  /// Every match has a word of this group.
  const WordGroup& rarest(size_t corpus) const;
};

struct Condition {
  Occur occur = Occur::optional;
  size_t term = 0;  ///< unless it has parts
  std::vector<Condition>
      parts;  ///< Lucene's rule: all required ones or else any optional one, and no excluded one
};

struct SearchPlan {
  std::vector<Term> terms;
  std::vector<Condition> conditions;        ///< as the parts of one
  std::vector<std::string> unknown_fields;  ///< which were taken as words
  std::vector<std::string>
      unscored_words;  ///< which are sought, and which no element has among its scored words

  /// For each term, whether it is in a set of which every hit has at least one. The set is a rare one.
  std::vector<bool> cover(size_t corpus) const;
};

SearchPlan make_plan(const Clause& query, Lexicon& lexicon);

/// For listing matches, not ranking: it keeps stop words, and takes no `c` for `c#`.
SearchPlan make_literal_plan(const Clause& query, Lexicon& lexicon);

}  // namespace xylem::reader::search
