// Answers a Join from a hash table once it has been asked of the same items a few times. Until then, and if
// the table cannot be made, the caller tests item by item. So a join costs at most a few scans more than the
// better of the two ways. This is for steps within a document and for held sequences; corpus_join.h has the
// rest.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>

#include "reader/xpath/evaluation/context.h"
#include "reader/xpath/joins/join_table.h"
#include "reader/xpath/sequences/held_sequence.h"

namespace xylem::reader::xpath {

class Evaluator;

class Joins {
 public:
  explicit Joins(Evaluator& evaluator) : evaluator_(evaluator) {}

  /// Replaces `nodes` by what the steps select from them, or returns false and leaves them.
  /// REQUIRES: the last step has a join, and the others lead to it.
  bool follow(std::span<const LocationStep> steps, DocumentView& view, NodeSet& nodes);

  /// The places in `base` of the items that may pass the filter, or nothing. `stamp` changes when `base`
  /// does.
  std::optional<JoinTable::Rows> find(const Expr& filter, HeldSequence& base, uint64_t stamp);

  /// Keeps those of the nodes that a table gave for a step which pass its other predicates.
  void test_others(const LocationStep& step, DocumentView& view, NodeSet& nodes);

  /// By the id of the comparison.
  std::map<uint32_t, JoinCounts>& counts() { return counts_; }
  const std::map<uint32_t, JoinCounts>& counts() const { return counts_; }

 private:
  /// One join, while it is asked of the same items.
  struct State {
    uint64_t stamp = 0;  // or the serial of the view
    NodeSet contexts;
    uint64_t asked = 0;
    NodeSet rows;
    std::unique_ptr<JoinTable> table;
  };

  std::optional<JoinTable::Rows> look_up(State& state, const JoinCondition& condition,
                                         FunctionRef<void(JoinTable&)> fill);

  Evaluator& evaluator_;
  std::map<uint32_t, State> states_;  // by the id of the first step, or of the filter
  std::map<uint32_t, JoinCounts> counts_;
};

}  // namespace xylem::reader::xpath
