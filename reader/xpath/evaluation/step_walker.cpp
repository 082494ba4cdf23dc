#include "reader/xpath/evaluation/step_walker.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cassert>

#include "reader/view/siblings.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

// A walk jumps through the lists of its paths after this many misses in a row. Opening the lists has a price,
// so that is not done until the same step has had many such runs.
constexpr uint64_t kMissesBeforeJump = 32;
constexpr uint64_t kRunsBeforeLists = 128;
constexpr uint64_t kTokensBeforeRanks = 1 << 17;

PathSet accepted_paths(const PathSummary& summary, const LocationStep& step) {
  if (step.axis == Axis::attribute) return parents_of(summary, named_attributes(summary, step.test));
  if (step.test.kind == NodeTest::Kind::name) return named_elements(summary, step.test);
  return step.test.kind == NodeTest::Kind::node ? all_containers(summary) : PathSet(summary);
}

/// The first token of the following axis.
TokenIndex following_begin(DocumentView& view, NodeRef from) {
  return (from.member != 0 ? from.token : view.last_of(from.token)) + 1;
}

bool has_siblings(NodeRef node) { return node.member == 0 && node.token != 0; }

}  // namespace

StepWalker::StepWalker(const LocationStep& step, Corpus& corpus, Mode mode, const PathSet* only)
    : corpus_(corpus),
      axis_(step.axis),
      test_(step.test),
      indexed_(mode == Mode::indexed),
      takes_leaves_(only == nullptr && step.test.kind != NodeTest::Kind::name),
      paths_(only != nullptr ? *only : accepted_paths(corpus.summary(), step)) {}

bool StepWalker::accepts_leaf(DocumentView& view, TokenIndex node) const {
  const bool any = test_.kind == NodeTest::Kind::node;
  switch (view.token(node).kind) {
    case TokenKind::text: return any || test_.kind == NodeTest::Kind::text;
    case TokenKind::comment: return any || test_.kind == NodeTest::Kind::comment;
    case TokenKind::instruction:
      return any || (test_.kind == NodeTest::Kind::instruction &&
                     (!test_.local || markup_name(view.markup(node)) == *test_.local));
    default: return false;
  }
}

bool StepWalker::offer_self(DocumentView& view, NodeRef node, VisitNode visit) const {
  const bool accepted =
      node.member == 0 ? accepts(view, node.token) : takes_leaves_ && test_.kind == NodeTest::Kind::node;
  return !accepted || visit(node);
}

Occurrences* StepWalker::lists_after_miss(uint64_t& misses) {
  if (++misses % kMissesBeforeJump != 0 || !indexed_ || takes_leaves_) return nullptr;
  if (!lists_ && ++long_misses_ >= kRunsBeforeLists)
    lists_.emplace(corpus_.store(), *lists_of(corpus_, KeyKind::path, paths_));
  return lists_ ? &*lists_ : nullptr;
}

bool StepWalker::range(DocumentView& view, TokenIndex begin, TokenIndex end, VisitNode visit) {
  for (uint64_t misses = 0; begin < end;) {
    if (accepts(view, begin)) {
      if (!visit({begin++})) return false;
      misses = 0;
    } else {
      Occurrences* lists = lists_after_miss(misses);
      begin = lists != nullptr ? lists->next(view, begin + 1) : begin + 1;
    }
  }
  return true;
}

bool StepWalker::siblings_from(DocumentView& view, TokenIndex first, TokenIndex end, VisitNode visit) {
  uint64_t misses = 0;
  for (TokenIndex node = first; node < end; node = view.next_sibling(node)) {
    if (accepts(view, node)) {
      if (!visit({node})) return false;
      misses = 0;
    } else if (Occurrences* lists = lists_after_miss(misses)) {
      const Level level = view.level(node);
      const TokenIndex listed = lists->next(view, view.last_of(node) + 1);
      if (listed >= view.first_reaching(node, level - 1)) break;
      node = view.previous_sibling(view.ancestor_on(level, listed));
    }
  }
  return true;
}

bool StepWalker::siblings_back_from(DocumentView& view, TokenIndex last, TokenIndex stop, VisitNode visit) {
  uint64_t misses = 0;
  for (TokenIndex node = last; node != kNoToken && node > stop; node = view.previous_sibling(node)) {
    if (accepts(view, node)) {
      if (!visit({node})) return false;
      misses = 0;
    } else if (Occurrences* lists = lists_after_miss(misses)) {
      const TokenIndex parent = view.parent(node);
      if (lists->next(view, parent + 1) >= node) break;
      const TokenIndex listed =
          first_where(parent + 1, node, [&](TokenIndex i) { return lists->next(view, i) >= node; }) - 1;
      node = view.next_sibling(view.ancestor_on(view.level(node), listed));
    }
  }
  return true;
}

bool StepWalker::ancestors(DocumentView& view, NodeRef from, Level most, VisitNode visit) {
  if (!ancestry_) ancestry_.emplace(corpus_.summary(), paths_);
  const Level own = from.member == 0 && view.token(from.token).kind == TokenKind::start ? 1 : 0;
  bool going = true;
  ancestry_->for_each(view, from.token, {own, own + most - 1},
                      [&](TokenIndex found) { return going = visit({found}); });
  return going;
}

bool StepWalker::preceding(DocumentView& view, TokenIndex from, VisitNode visit) const {
  Level outermost = view.level(from);
  for (TokenIndex i = from; i-- > 1;) {
    if (view.token(i).kind == TokenKind::start && view.level(i) < outermost) {
      outermost = view.level(i);  // an ancestor
    } else if (accepts(view, i) && !visit({i})) {
      return false;
    }
  }
  return true;
}

bool StepWalker::may_own(DocumentView& view, NodeRef node) const {
  const Token token = view.token(node.token);
  return node.member == 0 && token.is_element() && (!indexed_ || paths_.has(token.path));
}

bool StepWalker::attributes(DocumentView& view, NodeRef from, VisitNode visit) const {
  if (test_.kind > NodeTest::Kind::node || !may_own(view, from)) return true;
  boost::container::small_vector<NodeRef, 16> found;
  for_each_attribute(view, from.token, [&](NodeRef attribute, std::string_view name, std::string_view) {
    if (!spelling_passes(test_, name)) return true;
    found.push_back(attribute);
    return !test_.local || !test_.prefix;
  });
  return std::ranges::all_of(found, [&](NodeRef attribute) {
    return (test_.uri && namespace_uri_of(view, attribute) != *test_.uri) || visit(attribute);
  });
}

bool StepWalker::namespaces(DocumentView& view, NodeRef from, VisitNode visit) const {
  if (test_.kind > NodeTest::Kind::node || test_.uri || kind_of(view, from) != NodeKind::element) return true;
  NodeRef node{from.token, NodeRef::kFirstNamespace};
  for (const auto& [prefix, uri] : namespaces_in_scope(view, from.token)) {
    if (spelling_passes(test_, prefix) && !visit(node)) return false;
    ++node.member;
  }
  return true;
}

bool StepWalker::walk(DocumentView& view, NodeRef from, VisitNode visit) {
  const TokenIndex at = from.token;
  const bool is_token = from.member == 0;
  switch (axis_) {
    case Axis::self: return offer_self(view, from, visit);
    case Axis::child: return !is_token || siblings_from(view, view.first_child(at), kNoToken, visit);
    case Axis::descendant_or_self:
      if (!offer_self(view, from, visit)) return false;
      [[fallthrough]];
    case Axis::descendant: return !is_token || range(view, at + 1, view.last_of(at), visit);
    case Axis::attribute: return attributes(view, from, visit);
    case Axis::namespace_: return namespaces(view, from, visit);
    case Axis::following_sibling:
      return !is_token || siblings_from(view, view.next_sibling(at), kNoToken, visit);
    case Axis::following: return range(view, following_begin(view, from), view.token_count(), visit);
    case Axis::parent: return ancestors(view, from, 1, visit);
    case Axis::ancestor_or_self:
      if (!offer_self(view, from, visit)) return false;
      [[fallthrough]];
    case Axis::ancestor: return ancestors(view, from, Rise::kAny, visit);
    case Axis::preceding_sibling:
      return !is_token || siblings_back_from(view, view.previous_sibling(at), 0, visit);
    case Axis::preceding: return preceding(view, at, visit);
  }
  return true;
}

bool StepWalker::walk_backwards(DocumentView& view, NodeRef from, VisitNode visit) {
  assert(walks_backwards());
  if (axis_ == Axis::child)
    return from.member != 0 || siblings_back_from(view, view.last_child(from.token), 0, visit);
  if (!has_siblings(from)) return true;
  const TokenIndex parent = view.parent(from.token);
  return axis_ == Axis::following_sibling
             ? siblings_back_from(view, view.last_child(parent), from.token, visit)
             : siblings_from(view, view.first_child(parent), from.token, visit);
}

/// Of the contexts with one parent, only the first has to look forwards, or the last backwards.
void StepWalker::gather_siblings(DocumentView& view, std::span<const NodeRef> contexts, VisitNode keep) {
  family_by_level_.clear();
  for (size_t i = 0; i < contexts.size(); ++i) {
    const NodeRef context = contexts[is_reverse(axis_) ? contexts.size() - 1 - i : i];
    if (!has_siblings(context)) continue;
    const Level level = view.level(context.token);
    if (family_by_level_.size() <= level)
      family_by_level_.resize(level + 1, is_reverse(axis_) ? kNoToken : 0);
    TokenIndex& bound = family_by_level_[level];  // the parent's tag on the side that is walked to
    if (is_reverse(axis_) ? context.token > bound : context.token < bound) continue;
    bound = is_reverse(axis_) ? view.parent(context.token) : view.first_reaching(context.token, level - 1);
    walk(view, context, keep);
  }
}

void StepWalker::gather(DocumentView& view, std::span<const NodeRef> contexts, NodeSet& out) {
  assert(&view.corpus() == &corpus_ && std::ranges::is_sorted(contexts));
  out.clear();
  if (contexts.empty()) return;
  const auto keep = [&](NodeRef node) {
    out.push_back(node);
    return true;
  };
  if (is_sideways()) {
    gather_siblings(view, contexts, keep);
  } else if (axis_ == Axis::preceding) {
    walk(view, contexts.back(), keep);
  } else if (axis_ == Axis::following) {
    TokenIndex begin = kNoToken;
    for (size_t i = 0; i < contexts.size() && contexts[i].token < begin; ++i) {
      begin = std::min(begin, following_begin(view, contexts[i]));
    }
    range(view, begin, view.token_count(), keep);
  } else if (axis_ == Axis::descendant || axis_ == Axis::descendant_or_self) {
    TokenIndex covered = 0;
    for (const NodeRef context : contexts) {
      if (context.member == 0 && context.token < covered) continue;
      walk(view, context, keep);
      if (context.member == 0) covered = view.last_of(context.token);
    }
  } else {
    // On the way up, what begins before the previous context was reached from there.
    NodeRef previous;
    for (const NodeRef context : contexts) {
      const auto own = static_cast<std::ptrdiff_t>(out.size());
      walk(view, context,
           [&](NodeRef node) { return (axis_ == Axis::parent || node >= previous) && keep(node); });
      if (is_reverse(axis_)) std::reverse(out.begin() + own, out.end());
      previous = context;
    }
  }
  if (axis_ == Axis::preceding || axis_ == Axis::preceding_sibling) std::ranges::reverse(out);
  normalize(out);
}

uint64_t StepWalker::children_before(DocumentView& view, TokenIndex parent, TokenIndex end) const {
  return count_children(view, parent, end, [this](PathId path) { return paths_.has(path); });
}

uint64_t StepWalker::count_walking(DocumentView& view, NodeRef from) {
  uint64_t nodes = 0;
  walk(view, from, [&](NodeRef) { return ++nodes > 0; });
  return nodes;
}

uint64_t StepWalker::count_ancestors(DocumentView& view, NodeRef from) {
  const PathSummary& summary = corpus_.summary();
  if (accepted_above_.empty()) {
    accepted_above_.resize(summary.size());
    for (uint32_t i = 1; i < accepted_above_.size(); ++i)
      accepted_above_[i] = accepted_above_[raw(summary.parent(PathId{i}))] + (paths_.has(PathId{i}) ? 1 : 0);
  }
  // A token that is no tag has the path of its parent.
  const Token token = view.token(from.token);
  const bool leaves_own_out =
      from.member == 0 && token.kind == TokenKind::start && axis_ != Axis::ancestor_or_self;
  return accepted_above_[raw(token.path)] - (leaves_own_out && paths_.has(token.path) ? 1 : 0);
}

/// The accepted elements that start in [begin, end).
uint64_t StepWalker::count_starts(DocumentView& view, TokenIndex begin, TokenIndex end) {
  if (begin >= end) return 0;
  const bool is_long = end - begin > kBlockTokens;
  if (is_long) tokens_counted_ += end - begin;
  if (is_long && tokens_counted_ > kTokensBeforeRanks) {
    if (!lists_) lists_.emplace(corpus_.store(), *lists_of(corpus_, KeyKind::path, paths_));
    return lists_->count(view, begin, end);
  }
  uint64_t elements = 0;
  range(view, begin, end, [&](NodeRef) { return ++elements > 0; });
  return elements;
}

uint64_t StepWalker::count(DocumentView& view, NodeRef from) {
  if (!indexed_ || takes_leaves_) return count_walking(view, from);
  switch (axis_) {
    case Axis::child:
    case Axis::following_sibling:
    case Axis::preceding_sibling: return count_siblings(view, from);
    case Axis::ancestor:
    case Axis::ancestor_or_self: return count_ancestors(view, from);
    case Axis::descendant:
      return from.member == 0 ? count_starts(view, from.token + 1, view.last_of(from.token)) : 0;
    case Axis::following: return count_starts(view, following_begin(view, from), view.token_count());
    case Axis::preceding: return count_starts(view, 1, from.token) - count_ancestors(view, {from.token});
    default: return count_walking(view, from);
  }
}

uint64_t StepWalker::count_siblings(DocumentView& view, NodeRef from) {
  if (axis_ == Axis::child) {
    const bool has_children = from.member == 0 && view.token(from.token).kind == TokenKind::start;
    return has_children ? children_before(view, from.token, view.end_of(from.token)) : 0;
  }
  if (!has_siblings(from)) return 0;
  const TokenIndex parent = view.parent(from.token);
  if (axis_ == Axis::preceding_sibling) return children_before(view, parent, from.token);
  return children_before(view, parent, view.end_of(parent)) - children_before(view, parent, from.token + 1);
}

TokenIndex StepWalker::nth(DocumentView& view, NodeRef from, uint64_t position) {
  assert(finds_nth());
  if (position == 0 || position > count_siblings(view, from)) return kNoToken;
  const TokenIndex parent = axis_ == Axis::child ? from.token : view.parent(from.token);
  if (axis_ == Axis::following_sibling) position += children_before(view, parent, from.token + 1);
  if (axis_ == Axis::preceding_sibling) position = children_before(view, parent, from.token) + 1 - position;
  return nth_child(view, parent, position, [this](PathId path) { return paths_.has(path); });
}

}  // namespace xylem::reader::xpath
