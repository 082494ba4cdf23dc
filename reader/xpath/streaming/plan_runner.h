// Finds a plan's nodes in one stretch of a document: candidates from the lists, then the checks above them,
// then the steps below.
#pragma once

#include <exception>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "reader/xpath/planning/path_plan.h"

namespace xylem::reader::xpath {

/// Carries a plan out on parts of documents, in the evaluator's thread.
class PlanRunner {
 public:
  PlanRunner(const PathPlan& plan, Evaluator& evaluator);

  Evaluator& evaluator() const { return evaluator_; }

  /// A place to cut, about `size` tokens after the first candidate from `begin` on.
  TokenIndex cut_after(DocumentView& view, TokenIndex begin, uint64_t size);

  /// Replaces `out` by the results that come of the candidates between two cuts.
  void run(DocumentView& view, TokenIndex begin, TokenIndex end, NodeSet& out);

 private:
  using Tokens = std::vector<TokenIndex>;

  template <class Visit>
  void for_each_hit(DocumentView& view, Occurrences& source, TokenIndex begin, TokenIndex end, Visit visit);
  void find_candidates(DocumentView& view, TokenIndex begin, TokenIndex end, Tokens& out);
  void scan_tape(DocumentView& view, TokenIndex begin, TokenIndex end, Tokens& out);
  bool passes(DocumentView& view, size_t step, TokenIndex node, TokenIndex begin);
  void verify(DocumentView& view, TokenIndex begin);
  void keep_those_below(DocumentView& view, size_t step);
  Ancestry& ancestry(size_t step);

  const PathPlan& plan_;
  Evaluator& evaluator_;
  std::vector<Occurrences> sources_;
  std::vector<std::optional<Ancestry>> ancestries_;
  std::vector<Tokens> nodes_;  // of each step up to the anchor

  // Ancestors that began before a part may hold many more, and their predicates are not tested again.
  uint64_t verdicts_view_serial_ = 0;
  std::map<std::pair<size_t, TokenIndex>, bool> verdicts_;

  // A predicate is tested before it is known that the path reaches its node. Its error counts only if so.
  std::map<std::pair<size_t, TokenIndex>, std::exception_ptr> failures_;
};

}  // namespace xylem::reader::xpath
