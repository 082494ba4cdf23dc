// One ranked search. Its words are parsed (query/syntax.h) and looked up (query/search_plan.h); each corpus
// is ranked into one set of top hits (ranking/rank.h) by a scorer (ranking/scorer.h); and only the hits that
// are returned are opened and get snippets.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "reader/api/access.h"
#include "reader/search/query/targets.h"
#include "reader/search/ranking/root_finder.h"
#include "reader/search/ranking/scorer.h"
#include "reader/search/ranking/top_hits.h"

namespace xylem::reader::search {

/// Belongs to one thread.
class Search {
 public:
  /// What a hit gets beside its node and its score.
  struct Description {
    bool snippet;
    bool explanation;
  };

  /// `options` must outlive it.
  Search(const Snapshot& snapshot, std::string_view words, const SearchOptions& options);

  const Corpora& corpora() const { return lexicon_.corpora(); }

  /// As `query_hints`.
  std::vector<std::string> hints(const std::function<bool()>& finds_nothing);

  uint64_t count();

  /// In no certain order.
  void for_each_match(const std::function<void(const Candidate&)>& visit);

  /// The documents whose roots are hits, if there is one corpus and only roots are ranked. No score is
  /// computed.
  std::optional<DocumentBits> matching_documents();

  /// The `room` best hits among some of those documents, in no certain order.
  std::vector<Candidate> best_among(DocumentBits documents, uint64_t room);

  /// Those within the options' offset and limit, the best first.
  std::vector<Candidate> best();

  std::vector<Hit> hits(std::span<const Candidate> candidates, Description description);

 private:
  Search(const Snapshot& snapshot, const Clause& query, const SearchOptions& options);

  void set_plan(SearchPlan plan);
  void rewind();
  TopHits rank(TopHits top);
  void rank(Scorer& scorer, const Targets& targets, TopHits& top) const;
  void add_feedback();
  Node node_of(const Candidate& candidate);
  void describe(Scorer& scorer, Description description, Hit& hit) const;

  const SearchOptions& options_;
  Lexicon lexicon_;
  std::vector<Targets> targets_;
  std::vector<RootFinder> roots_;
  SearchPlan plan_;
  std::deque<Scorer> scorers_;
  bool has_ranked_ = false;  // with these scorers
  std::map<Place, std::shared_ptr<OpenDocument>> documents_;
};

}  // namespace xylem::reader::search
