// Every match of a query, in document order and in constant memory.
#pragma once

#include <optional>
#include <vector>

#include "reader/matching/document_finder.h"
#include "reader/search/query/targets.h"
#include "reader/search/ranking/root_finder.h"
#include "reader/search/ranking/scorer.h"
#include "reader/search/snippets/element_text.h"

namespace xylem::reader::search {

/// The start of the deepest element that holds all of some words. REQUIRES: there is at least one.
TokenIndex element_holding(DocumentView& view, WordRange words);

/// A match's scope is the innermost target that holds it. The match counts if that would be a hit of the same
/// query. Of matches that begin at one word, only the longest is given.
class MatchCursor {
 public:
  /// All must outlive it. There are targets for each corpus.
  MatchCursor(Lexicon& lexicon, const SearchPlan& plan, std::span<const Targets> targets,
              const SearchOptions& options);

  /// Call it before the first.
  bool next();

  size_t corpus() const { return corpus_; }
  DocumentView& view() const { return *view_; }
  const Element& scope() const { return scope_; }
  WordRange words() const { return words_; }

 private:
  /// The next match of one term in one lane.
  struct Stream {
    size_t term;
    WordRange words;
  };

  void open_corpus();
  bool open_next_document();
  std::optional<DocumentId> next_candidate();
  bool advance(Stream& stream, uint64_t from);
  void take_match();
  bool find_scope();
  bool is_target(TokenIndex element) const;
  bool is_hit(const Element& element);

  Lexicon& lexicon_;
  const SearchPlan& plan_;
  std::span<const Targets> targets_;
  const SearchOptions& options_;
  bool has_conditions_;

  size_t corpus_ = 0;
  std::optional<Scorer> scorer_;
  std::optional<RootFinder> roots_;
  std::vector<DocumentFinder> finders_;
  DocumentId from_{};

  ViewPointer view_;
  std::vector<Stream> streams_;
  WordRange words_;
  TokenIndex holder_ = kNoToken;  // of the last match whose scope was looked for
  Element scope_;
  bool scope_is_hit_ = false;
  bool is_in_scope_ = false;
};

}  // namespace xylem::reader::search
