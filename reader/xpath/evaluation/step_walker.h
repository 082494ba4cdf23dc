// The axis and the node test of one step, without its predicates.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "reader/view/nodes.h"
#include "reader/xpath/evaluation/function_ref.h"
#include "reader/xpath/planning/path_set.h"

namespace xylem::reader::xpath {

/// In document order and without duplicates, unless something else is said.
using NodeSet = std::vector<NodeRef>;

/// Returns false to stop. Functions that take one return false if they were stopped.
using VisitNode = FunctionRef<bool(NodeRef)>;

/// `plain` reads no list, but for `contains text`. It is there to test `indexed` against.
enum class Mode : uint8_t { indexed, plain };

/// Puts items in order and drops duplicates.
template <class Item>
void normalize(std::vector<Item>& items) {
  if (!std::is_sorted(items.begin(), items.end())) std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

class StepWalker {
 public:
  /// With `only`, it passes over all but the elements of those paths.
  StepWalker(const LocationStep& step, Corpus& corpus, Mode mode, const PathSet* only = nullptr);

  /// Whether the node test accepts a token's own node.
  bool accepts(DocumentView& view, TokenIndex node) const {
    const Token token = view.token(node);
    return token.kind == TokenKind::start ? paths_.has(token.path)
                                          : takes_leaves_ && accepts_leaf(view, node);
  }

  /// Visits the nodes in the order of the axis.
  bool walk(DocumentView& view, NodeRef from, VisitNode visit);

  /// In the opposite order, on the axes that `walks_backwards`.
  bool walks_backwards() const { return axis_ == Axis::child || is_sideways(); }
  bool walk_backwards(DocumentView& view, NodeRef from, VisitNode visit);

  /// Replaces `out` by the nodes of all contexts, visiting none much more than once.
  void gather(DocumentView& view, std::span<const NodeRef> contexts, NodeSet& out);

  /// The number of nodes. Elements on a long axis are counted in the path summary, or as a difference of
  /// ranks.
  uint64_t count(DocumentView& view, NodeRef from);

  /// If it `finds_nth`, this takes logarithmic time among many siblings. It may give kNoToken.
  bool finds_nth() const { return indexed_ && !takes_leaves_ && walks_backwards(); }
  TokenIndex nth(DocumentView& view, NodeRef from, uint64_t position);

  /// On the attribute axis: false if the summary shows that the node has no such attribute.
  bool may_own(DocumentView& view, NodeRef node) const;

 private:
  bool is_sideways() const { return axis_ == Axis::following_sibling || axis_ == Axis::preceding_sibling; }
  bool accepts_leaf(DocumentView& view, TokenIndex node) const;
  bool offer_self(DocumentView& view, NodeRef node, VisitNode visit) const;
  Occurrences* lists_after_miss(uint64_t& misses);
  bool range(DocumentView& view, TokenIndex begin, TokenIndex end, VisitNode visit);
  bool siblings_from(DocumentView& view, TokenIndex first, TokenIndex end, VisitNode visit);
  bool siblings_back_from(DocumentView& view, TokenIndex last, TokenIndex stop, VisitNode visit);
  bool ancestors(DocumentView& view, NodeRef from, Level most, VisitNode visit);
  bool preceding(DocumentView& view, TokenIndex from, VisitNode visit) const;
  bool attributes(DocumentView& view, NodeRef from, VisitNode visit) const;
  bool namespaces(DocumentView& view, NodeRef from, VisitNode visit) const;
  void gather_siblings(DocumentView& view, std::span<const NodeRef> contexts, VisitNode keep);
  uint64_t count_walking(DocumentView& view, NodeRef from);
  uint64_t count_siblings(DocumentView& view, NodeRef from);
  uint64_t count_ancestors(DocumentView& view, NodeRef from);
  uint64_t count_starts(DocumentView& view, TokenIndex begin, TokenIndex end);
  uint64_t children_before(DocumentView& view, TokenIndex parent, TokenIndex end) const;

  Corpus& corpus_;
  Axis axis_;
  const NodeTest& test_;
  bool indexed_;
  bool takes_leaves_;
  PathSet paths_;  // on the attribute axis, those of the owners
  std::optional<Ancestry> ancestry_;
  std::optional<Occurrences> lists_;
  uint64_t long_misses_ = 0;
  uint64_t tokens_counted_ = 0;
  std::vector<uint32_t> accepted_above_;  // for each path: how many of it and its ancestors are in `paths_`
  std::vector<TokenIndex> family_by_level_;
};

}  // namespace xylem::reader::xpath
