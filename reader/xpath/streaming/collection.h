#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "reader/xpath/streaming/plan_stream.h"

namespace xylem::reader::xpath {

/// One query at its top level, where `/` is every picked document of several corpora.
class Collection : public EveryDocument {
 public:
  Collection(Query query, const std::vector<std::shared_ptr<Corpus>>& corpora,
             std::vector<DocumentSet> documents, const Tuning& tuning = {});
  Collection(const Collection&) = delete;

  const Query& query() const { return query_; }
  size_t corpus_count() const { return evaluators_.size(); }

  /// With an empty Context, any of them gives the values of the top level.
  Evaluator& evaluator(size_t corpus = 0) { return evaluators_[corpus]; }

  /// It must not outlive the collection.
  StreamPointer stream(const Expr& nodes);

  bool visit(const Expr& nodes, VisitLocated visit) override;
  uint64_t count(const Expr& nodes) override { return stream(nodes)->count(); }

  /// The plans that were made so far.
  std::string explain() const;

 private:
  StreamPointer planned(const Expr& nodes);
  StreamPointer with_predicates(const Expr& filter, size_t predicates);

  Query query_;
  std::vector<DocumentSet> documents_;
  Tuning tuning_;
  std::deque<Evaluator> evaluators_;
  std::deque<PathPlan> plans_;
  std::map<uint32_t, uint64_t> sizes_;  // what last() is, by the id of a predicate
};

}  // namespace xylem::reader::xpath
