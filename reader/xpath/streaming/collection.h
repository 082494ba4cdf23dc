// One query at its top level, where `/` is every picked document of several corpora. It turns each node set
// there into a stream: a path is planned for each corpus, and the other forms are made of such streams.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "reader/xpath/joins/corpus_join.h"
#include "reader/xpath/streaming/plan_stream.h"

namespace xylem::reader::xpath {

class Collection : public EveryDocument {
 public:
  Collection(Query query, const std::vector<std::shared_ptr<Corpus>>& corpora,
             std::vector<DocumentSet> documents, const Tuning& tuning = {});
  Collection(const Collection&) = delete;

  const Query& query() const { return query_; }
  size_t corpus_count() const { return evaluators_.size(); }

  /// With an empty Context, any of them gives the values of the top level.
  Evaluator& evaluator(size_t corpus) override { return evaluators_[corpus]; }
  Environment& environment() override { return environment_; }

  /// It must not outlive the collection. REQUIRES: nodes.type == Type::nodes
  StreamPointer stream(const Expr& nodes) override;

  /// The plans that were made so far, and what became of the loops.
  std::string explain() const;

 private:
  /// A path in a loop is planned for each value of its variables.
  struct PlannedPath {
    std::vector<std::shared_ptr<const PathPlan>> plans;  // the latest, for each corpus
    uint64_t stamp = 0;                                  // of their variables
    uint64_t times = 0;
    uint64_t earlier_cost = 0;  // of all plans before the latest
    std::unique_ptr<CorpusJoin> join;
  };

  /// What last() is in a predicate.
  struct Size {
    uint64_t stamp;
    uint64_t nodes;
  };

  PlannedPath& plan(const Expr& nodes);
  CorpusJoin* join_that_pays(const Expr& nodes);
  StreamPointer planned(const Expr& nodes);
  StreamPointer with_predicates(const Expr& filter, size_t predicates);
  uint64_t size_before(const Expr& filter, size_t predicate);

  Query query_;
  std::vector<DocumentSet> documents_;
  Tuning tuning_;
  Environment environment_{query_};
  std::map<const Expr*, PlannedPath> paths_;
  std::map<uint32_t, Size> sizes_;    // by the id of the predicate
  std::deque<Evaluator> evaluators_;  // last, as they keep streams that use all the rest
};

}  // namespace xylem::reader::xpath
