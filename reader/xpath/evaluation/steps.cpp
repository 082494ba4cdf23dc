// The evaluator's node-sets: location paths, taken a set at a time, and predicates.
#include <algorithm>
#include <cassert>
#include <cmath>

#include "reader/xpath/evaluation/evaluator.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Kind = Expr::Kind;

/// Up to this position, walking to a sibling is faster than counting.
constexpr uint64_t kWalkedPositions = 256;

uint64_t whole_part(double number) { return number >= 1 ? static_cast<uint64_t>(std::min(number, 1e18)) : 0; }

bool is_fixed_number(const Expr& expr) { return expr.type == Type::number && expr.is_context_free(); }

/// For `last()`, `position() = last()` and `last() - 2`: how far from the end the node is.
std::optional<uint64_t> distance_from_end(const Expr& predicate) {
  if (predicate.is_call(Function::last)) return 0;
  if (predicate.operators.size() != 1) return std::nullopt;
  const Expr &left = predicate.operands[0], &right = predicate.operands[1];
  if (predicate.operators[0] == Operator::equal && left.is_call(Function::position) &&
      right.type == Type::number) {
    return distance_from_end(right);
  }
  if (predicate.operators[0] == Operator::subtract && left.is_call(Function::last) && right.is_constant() &&
      right.number >= 0 && right.number == std::floor(right.number)) {
    return whole_part(right.number);
  }
  return std::nullopt;
}

/// Adds the nodes of one context to those of the others. As they may share most, duplicates are dropped
/// whenever there are `tidy_at` in all.
void gather(const NodeSet& own, NodeSet& all, size_t& tidy_at) {
  all.insert(all.end(), own.begin(), own.end());
  if (all.size() < tidy_at) return;
  normalize(all);
  tidy_at = std::max(tidy_at, 2 * all.size());
}

}  // namespace

StepWalker& Evaluator::walker(const LocationStep& step) {
  std::unique_ptr<StepWalker>& kept = memos_[step.id].walker;
  if (!kept) kept = std::make_unique<StepWalker>(step, *corpus_, mode_);
  return *kept;
}

void Evaluator::narrow(const LocationStep& step, const PathSet& paths) {
  std::unique_ptr<StepWalker>& kept = memos_[step.id].walker;
  if (!kept) kept = std::make_unique<StepWalker>(step, *corpus_, mode_, &paths);
}

bool Evaluator::holds(const Expr& predicate, const Context& context) {
  corpus_->poll();
  if (predicate.type == Type::items && predicate.may_be(ItemType::number))
    return sequences_.truth(predicate, context, true);
  return predicate.type == Type::number ? number(predicate, context) == static_cast<double>(context.position)
                                        : boolean(predicate, context);
}

bool Evaluator::all_hold(std::span<const Expr> predicates, DocumentView& view, NodeRef node) {
  return std::ranges::all_of(predicates, [&](const Expr& predicate) {
    return holds(predicate, {&view, node});
  });
}

void Evaluator::filter(std::span<const Expr> predicates, DocumentView& view, NodeSet& nodes) {
  for (const Expr& predicate : predicates) {
    size_t kept = 0;
    for (size_t i = 0; i < nodes.size(); ++i) {
      if (holds(predicate, {&view, nodes[i], i + 1, nodes.size()})) nodes[kept++] = nodes[i];
    }
    nodes.resize(kept);
  }
}

uint64_t Evaluator::last_position(const Expr& predicate, const Context& context) {
  const auto is_known = [&](const Expr& expr) {
    return context.view != nullptr ? expr.is_context_free() : expr.is_universal();
  };
  if (predicate.uses_size) return kUnbounded;
  if (predicate.type == Type::number)
    return is_known(predicate) ? whole_part(number(predicate, context)) : kUnbounded;
  uint64_t last = kUnbounded;
  if (predicate.kind == Kind::all) {
    for (const Expr& part : predicate.operands) {
      if (!part.may_be(ItemType::number)) last = std::min(last, last_position(part, context));
    }
  } else if (predicate.is_comparison()) {
    const size_t side = predicate.operands[0].is_call(Function::position) ? 0 : 1;
    const Expr& bound = predicate.operands[1 - side];
    const Operator op = side == 0 ? predicate.operators[0] : mirrored(predicate.operators[0]);
    if (predicate.operands[side].is_call(Function::position) && is_known(bound) &&
        (bound.type == Type::number || bound.type == Type::string) &&
        (op == Operator::equal || op == Operator::less || op == Operator::less_equal)) {
      last = whole_part(number(bound, context));
    }
  }
  return last;
}

/// Replaces `out` by the nodes of a step from one context, in the order of the axis.
void Evaluator::take_positional(const LocationStep& step, DocumentView& view, NodeRef from, NodeSet& out) {
  StepWalker& axis = walker(step);
  const auto leading = std::span(step.predicates).first(step.first_positional);
  auto rest = std::span(step.predicates).subspan(step.first_positional);
  const std::optional<uint64_t> from_end = axis.walks_backwards() ? distance_from_end(rest[0]) : std::nullopt;
  const uint64_t wanted = from_end ? *from_end + 1 : last_position(rest[0], {&view});
  const auto keep = [&](NodeRef node) {
    if (all_hold(leading, view, node)) out.push_back(node);
    return out.size() < wanted;
  };
  out.clear();
  if (from_end) {
    axis.walk_backwards(view, from, keep);
    out.erase(out.begin(), out.end() - (out.size() == wanted ? 1 : 0));
    rest = rest.subspan(1);
  } else if (wanted > kWalkedPositions && leading.empty() && axis.finds_nth() && is_fixed_number(rest[0])) {
    const TokenIndex found = axis.nth(view, from, wanted);
    if (found != kNoToken && holds(rest[0], {&view, {found}, wanted})) out.push_back({found});
    rest = rest.subspan(1);
  } else {
    axis.walk(view, from, keep);
  }
  filter(rest, view, out);
}

void Evaluator::follow(std::span<const LocationStep> steps, DocumentView& view, NodeSet& nodes) {
  if (steps.empty()) return;
  auto next = node_sets_.lend();
  size_t joins_from = mode_ == Mode::indexed ? 0 : SIZE_MAX;
  for (size_t i = 0; i < steps.size() && !nodes.empty(); ++i) {
    const LocationStep& step = steps[i];
    if (step.steps_to_join > 0 && i >= joins_from && i + step.steps_to_join <= steps.size()) {
      joins_from = i + step.steps_to_join;
      if (joins_.follow(steps.subspan(i, step.steps_to_join), view, nodes)) {
        i = joins_from - 1;
        continue;
      }
    }
    if (step.is_positional()) {
      auto own = node_sets_.lend();
      next->clear();
      size_t tidy_at = 2 * view.token_count();
      for (const NodeRef context : nodes) {
        take_positional(step, view, context, *own);
        gather(*own, *next, tidy_at);
      }
      normalize(*next);
    } else {
      walker(step).gather(view, nodes, *next);
      filter(step.predicates, view, *next);
    }
    nodes.swap(*next);
  }
}

void Evaluator::apply(const Expr& each, DocumentView& view, NodeSet& nodes) {
  auto own = node_sets_.lend(), all = node_sets_.lend();
  size_t tidy_at = 2 * view.token_count();
  for (const NodeRef context : nodes) {
    corpus_->poll();
    select(each, {&view, context}, *own);
    gather(*own, *all, tidy_at);
  }
  normalize(*all);
  nodes.swap(*all);
}

void Evaluator::start_of(const Expr& path, const Context& context, NodeSet& out) {
  if (!path.operands.empty()) return select(path.operands[0], context, out);
  out.assign(1, path.absolute ? NodeRef{} : context.node);
}

void Evaluator::select(const Expr& expr, const Context& context, NodeSet& out) {
  assert(expr.type == Type::nodes && context.view != nullptr && &context.view->corpus() == corpus_.get());
  out.clear();
  switch (expr.kind) {
    case Kind::hoisted: out = hoisted_nodes(expr, context); break;
    case Kind::step:
      select(expr.operands[0], context, out);
      apply(expr.operands[1], *context.view, out);
      break;
    case Kind::intersection:
    case Kind::difference: {
      select(expr.operands[0], context, out);
      if (out.empty()) break;
      const Expr& second = expr.operands[1];
      auto own = node_sets_.lend();
      if (second.kind != Kind::hoisted) select(second, context, *own);
      const NodeSet& others = second.kind == Kind::hoisted ? hoisted_nodes(second, context) : *own;
      std::erase_if(out, [&](NodeRef node) {
        return std::ranges::binary_search(others, node) == (expr.kind == Kind::difference);
      });
      break;
    }
    case Kind::path:
      start_of(expr, context, out);
      follow(expr.steps, *context.view, out);
      break;
    case Kind::filter: {
      const uint64_t wanted = last_position(expr.operands[1], context);
      visit_nodes(expr.operands[0], context, Order::document, [&](DocumentView&, NodeRef node) {
        out.push_back(node);
        return out.size() < wanted;
      });
      filter(std::span(expr.operands).subspan(1), *context.view, out);
      break;
    }
    case Kind::union_: {
      auto part = node_sets_.lend(), joined = node_sets_.lend();
      for (const Expr& operand : expr.operands) {
        select(operand, context, *part);
        joined->clear();
        std::ranges::set_union(out, *part, std::back_inserter(*joined));
        out.swap(*joined);
      }
      break;
    }
    default: select_by_id(expr, context, out);
  }
}

/// Visits the nodes of the first `steps` of a path. From a single context, the last is walked only as far as
/// needed.
bool Evaluator::visit_path(const Expr& path, size_t steps, const Context& context, Order order,
                           VisitNode visit) {
  DocumentView& view = *context.view;
  const LocationStep* last = steps > 0 ? &path.steps[steps - 1] : nullptr;
  if (last != nullptr && last->join) {
    auto nodes = node_sets_.lend();
    start_of(path, context, *nodes);
    follow(std::span(path.steps).first(steps), view, *nodes);
    return std::ranges::all_of(*nodes, visit);
  }
  const bool streams =
      last != nullptr && !last->is_positional() && (order == Order::any || !is_reverse(last->axis));
  const auto stream_from = [&](NodeRef from) {
    return walker(*last).walk(
        view, from, [&](NodeRef node) { return !all_hold(last->predicates, view, node) || visit(node); });
  };
  if (path.is_relative_path() && steps == 0) return visit(context.node);
  if (path.is_relative_path() && steps == 1 && streams) return stream_from(context.node);

  auto nodes = node_sets_.lend();
  start_of(path, context, *nodes);
  if (last != nullptr) {
    follow(std::span(path.steps).first(steps - 1), view, *nodes);
    if (streams && nodes->size() == 1) return stream_from(nodes->front());
    follow({last, 1}, view, *nodes);
  }
  return std::ranges::all_of(*nodes, visit);
}

bool Evaluator::visit_nodes(const Expr& expr, const Context& context, Order order, VisitLocated visit) {
  if (expr.type == Type::nodes && context.view == nullptr) {
    const StreamPointer found = top().stream(expr);
    for (DocumentNodes batch; found->next(batch);) {
      if (!std::ranges::all_of(batch.nodes, [&](NodeRef node) { return visit(*batch.view, node); }))
        return false;
    }
    return true;
  }
  if (expr.type != Type::nodes) {
    if (const Located inner = locate(expr, context); &inner.expr != &expr)
      return inner.evaluator.visit_nodes(inner.expr, inner.context, order, visit);
    for (ItemStream all = items(expr, context); const Item* item = all.next();) {
      require_node(*item, expr, "XPTY0004");
      if (!visit(*item->view, item->node)) return false;
    }
    return true;
  }
  const auto here = [&](NodeRef node) { return visit(*context.view, node); };
  if (expr.kind == Kind::path) return visit_path(expr, expr.steps.size(), context, order, here);
  if (expr.kind == Kind::hoisted) return std::ranges::all_of(hoisted_nodes(expr, context), here);
  auto nodes = node_sets_.lend();
  select(expr, context, *nodes);
  return std::ranges::all_of(*nodes, here);
}

uint64_t Evaluator::count(const Expr& expr, const Context& context) {
  uint64_t items = 0;
  if (expr.type == Type::strings) {
    visit_strings(expr, context, [&](std::string_view) { return ++items > 0; });
    return items;
  }
  if (const Located inner = locate(expr, context); &inner.expr != &expr)
    return inner.evaluator.count(inner.expr, inner.context);
  if (expr.type != Type::nodes || (expr.kind == Kind::hoisted && context.view == nullptr))
    return sequences_.count(expr, context);
  if (context.view == nullptr) return top().stream(expr)->count();
  if (expr.kind == Kind::hoisted) return hoisted_nodes(expr, context).size();
  if (expr.is_relative_path() && expr.steps.size() == 1 && expr.steps[0].predicates.empty())
    return walker(expr.steps[0]).count(*context.view, context.node);
  visit_nodes(expr, context, Order::any, [&](DocumentView&, NodeRef) { return ++items > 0; });
  return items;
}

}  // namespace xylem::reader::xpath
