// The sequence evaluator's nodes, and the expressions that give items a context: steps, `!` and predicates.
#include <cmath>

#include "reader/xpath/evaluation/evaluator.h"

namespace xylem::reader::xpath {

using Kind = Expr::Kind;

namespace {

ItemStream unmixed(Item first, ItemStream rest, Site site) {
  co_yield first;
  while (const Item* item = rest.next()) {
    if (item->is_node() != first.is_node())
      site.fail("XPTY0018", "a step gives both nodes and values; use ! in place of /");
    co_yield *item;
  }
}

}  // namespace

ItemStream SequenceEvaluator::nodes_of_document(const Expr& expr, Context context) {
  NodeSet nodes;
  evaluator_.select(expr, context, nodes);
  if (nodes.empty()) co_return;
  Item item = evaluator_.node_item(*context.view, {});
  for (const NodeRef node : nodes) {
    evaluator_.corpus().poll();
    item.node = node;
    co_yield item;
  }
}

ItemStream SequenceEvaluator::nodes_of_corpora(const Expr& expr) {
  const StreamPointer stream = evaluator_.top().stream(expr);
  Item item;
  item.type = ItemType::node;
  for (DocumentNodes batch; stream->next(batch);) {
    item.corpus = static_cast<uint32_t>(batch.corpus);
    item.view = batch.view;
    for (const NodeRef node : batch.nodes) {
      evaluator_.corpus().poll();
      item.node = node;
      co_yield item;
    }
  }
}

ItemStream SequenceEvaluator::checked_nodes(const Expr& expr, Context context, const char* code) {
  ItemStream all = items(expr, context);
  while (const Item* item = all.next()) {
    evaluator_.require_node(*item, expr, code);
    co_yield *item;
  }
}

ItemStream SequenceEvaluator::normalized(ItemStream nodes) {
  HeldSequence all(std::move(nodes), evaluator_.environment().budget());
  all.normalize();
  ItemStream ordered = all.items(evaluator_.corpus());
  while (const Item* item = ordered.next()) co_yield *item;
}

ItemStream SequenceEvaluator::in_document_order(const Expr& expr, Context context, const char* code) {
  return expr.type == Type::nodes ? items(expr, context) : normalized(checked_nodes(expr, context, code));
}

ItemStream SequenceEvaluator::all_operands(const Expr& expr, Context context) {
  for (const Expr& operand : expr.operands) {
    ItemStream part = checked_nodes(operand, context, "XPTY0004");
    while (const Item* item = part.next()) co_yield *item;
  }
}

ItemStream SequenceEvaluator::set_operation(const Expr& expr, Context context) {
  ItemStream left = in_document_order(expr.operands[0], context, "XPTY0004");
  ItemStream right = in_document_order(expr.operands[1], context, "XPTY0004");
  const Item* other = right.next();
  while (const Item* item = left.next()) {
    while (other != nullptr && other->place() < item->place()) other = right.next();
    const bool is_in_both = other != nullptr && other->place() == item->place();
    if (is_in_both == (expr.kind == Kind::intersection)) co_yield *item;
  }
}

/// The items of `base`, and their number if `each` asks for it. Where counting is not cheap they are held in
/// `keeper`, so that they are computed once.
ItemStream SequenceEvaluator::sized(const Expr& base, const Expr& each, const Context& context,
                                    std::optional<HeldSequence>& keeper, uint64_t& size) {
  if (!each.uses_size) return items(base, context);
  if (base.kind == Kind::path || base.kind == Kind::range || base.kind == Kind::variable ||
      base.kind == Kind::hoisted) {
    size = evaluator_.count(base, context);
    return items(base, context);
  }
  size = keeper.emplace(items(base, context), evaluator_.environment().budget()).size();
  return keeper->items(evaluator_.corpus());
}

ItemStream SequenceEvaluator::map(const Expr& expr, Context context) {
  std::optional<HeldSequence> keeper;
  uint64_t size = 0, position = 0;
  ItemStream base = sized(expr.operands[0], expr.operands[1], context, keeper, size);
  while (const Item* focus = base.next()) {
    evaluator_.corpus().poll();
    if (expr.kind == Kind::step) evaluator_.require_node(*focus, expr.operands[0], "XPTY0019");
    ItemStream results =
        evaluator_.home_of(*focus).items(expr.operands[1], context.on(*focus, ++position, size));
    while (const Item* item = results.next()) co_yield *item;
  }
}

/// As `!`, but nodes come in document order, and cannot be mixed with values.
ItemStream SequenceEvaluator::step(const Expr& expr, Context context) {
  ItemStream results = map(expr, context);
  const Item* first = results.next();
  if (first == nullptr) co_return;
  const bool are_nodes = first->is_node();
  ItemStream all = unmixed(*first, std::move(results), evaluator_.site(expr.operands[1]));
  if (are_nodes) all = normalized(std::move(all));
  while (const Item* item = all.next()) co_yield *item;
}

/// A location path is followed from all the nodes of a document at once, as they may share most of their
/// results.
ItemStream SequenceEvaluator::axis_steps(const Expr& expr, Context context) {
  ItemStream starts = in_document_order(expr.operands[0], context, "XPTY0019");
  NodeSet nodes;
  for (const Item* start = starts.next(); start != nullptr;) {
    Item item = *start;
    nodes.clear();
    for (; start != nullptr && start->shares_document_with(item); start = starts.next())
      nodes.push_back(start->node);
    evaluator_.home_of(item).follow(expr.operands[1].steps, *item.view, nodes);
    for (const NodeRef node : nodes) {
      item.node = node;
      co_yield item;
    }
    if (start != nullptr) leave(item, *start);
  }
}

ItemStream SequenceEvaluator::filter(const Expr& expr, const Context& context) {
  const Expr &base = expr.operands[0], &predicate = expr.operands[1];
  const Held kept = held(base, context);
  if (kept.sequence != nullptr && expr.join && evaluator_.mode() == Mode::indexed) {
    if (std::optional<JoinTable::Rows> rows = evaluator_.joins().find(expr, *kept.sequence, kept.stamp))
      return filter_rows(expr, context, *kept.sequence, std::move(*rows));
  }
  const bool is_last = predicate.is_call(Function::last);
  const bool is_index = predicate.type == Type::number && predicate.is_universal();
  if ((kept.sequence == nullptr && base.kind != Kind::range) || (!is_last && !is_index))
    return filter_each(expr, context);

  // The item is found without passing those before it.
  const double position =
      is_last ? static_cast<double>(count(base, context)) : evaluator_.number(predicate, context);
  if (position != std::floor(position) || position < 1 || position > 1e18) return {};
  if (kept.sequence == nullptr) {
    const Range range = range_of(base, context);
    return numbers({range.first + position - 1, std::min(range.last, range.first + position - 1)});
  }
  const Item* item = kept.sequence->at(static_cast<uint64_t>(position) - 1);
  return item != nullptr ? ItemStream(*item) : ItemStream();
}

ItemStream SequenceEvaluator::filter_each(const Expr& expr, Context context) {
  const Expr& predicate = expr.operands[1];
  std::optional<HeldSequence> keeper;
  uint64_t size = 0, last = 1;
  ItemStream base = sized(expr.operands[0], predicate, context, keeper, size);
  for (uint64_t position = 1; position <= last; ++position) {
    const Item* item = base.next();
    if (item == nullptr) break;
    if (position == 1) last = evaluator_.last_position(predicate, {});
    if (evaluator_.home_of(*item).holds(predicate, context.on(*item, position, size))) co_yield *item;
  }
}

ItemStream SequenceEvaluator::filter_rows(const Expr& expr, Context context, HeldSequence& base,
                                          std::vector<uint32_t> rows) {
  const bool is_settled = JoinCondition(*expr.join, std::span(expr.operands).subspan(1)).settles_predicate;
  for (const uint32_t row : rows) {
    const Item& item = *base.at(row);
    evaluator_.corpus().poll();
    if (is_settled || evaluator_.home_of(item).holds(expr.operands[1], context.on(item))) co_yield item;
    if (item.view && item.view.get() != context.view) item.view->release_window();
  }
}

}  // namespace xylem::reader::xpath
