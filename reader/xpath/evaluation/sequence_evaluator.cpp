#include "reader/xpath/evaluation/sequence_evaluator.h"

#include <fmt/core.h>

#include <cassert>
#include <cmath>

#include "reader/xpath/evaluation/evaluator.h"
#include "reader/xpath/functions/call.h"
#include "reader/xpath/sequences/values.h"

namespace xylem::reader::xpath {

using Kind = Expr::Kind;

ItemStream SequenceEvaluator::items(const Expr& expr, const Context& context) {
  if (expr.kind == Kind::variable || expr.kind == Kind::hoisted) {
    if (expr.is_one_item) return one_item(expr, context);
    if (const Held value = held(expr, context); value.sequence != nullptr)
      return value.sequence->items(evaluator_.corpus());
    if (expr.kind == Kind::variable) return one_item(expr, context);
  }
  if (!expr.is_itemwise()) return plain_value(expr, context);
  switch (expr.kind) {
    case Kind::call: return call_on_items({evaluator_, expr, context});
    case Kind::union_: return normalized(all_operands(expr, context));
    case Kind::intersection:
    case Kind::difference: return set_operation(expr, context);
    case Kind::filter: return filter(expr, context);
    case Kind::step: {
      if (const Evaluator::Located inner = evaluator_.locate(expr, context); &inner.expr != &expr)
        return inner.evaluator.items(inner.expr, inner.context);
      if (expr.operands[1].is_relative_path()) return axis_steps(expr, context);
      return expr.may_be(ItemType::node) ? step(expr, context) : map(expr, context);
    }
    case Kind::map: return map(expr, context);
    case Kind::sequence: return expr.operands.empty() ? ItemStream() : concatenation(expr, context);
    case Kind::range: return numbers(range_of(expr, context));
    case Kind::context_item: return one_item(expr, context);
    case Kind::for_: return loop(expr, context);
    case Kind::let: return let(expr, context);
    case Kind::some:
    case Kind::every: return Item::of_boolean(quantify(expr, context));
    case Kind::conditional:
      return items(expr.operands[evaluator_.boolean(expr.operands[0], context) ? 1 : 2], context);
    case Kind::value_comparison: return compare_values(expr, context);
    case Kind::node_comparison: return compare_nodes(expr, context);
    case Kind::cast: return cast_operand(expr, context);
    default: assert(expr.kind == Kind::castable); return Item::of_boolean(is_castable(expr, context));
  }
}

ItemStream SequenceEvaluator::plain_value(const Expr& expr, const Context& context) {
  switch (expr.type) {
    case Type::nodes:
      return context.view != nullptr ? nodes_of_document(expr, context) : nodes_of_corpora(expr);
    case Type::boolean: return Item::of_boolean(evaluator_.boolean(expr, context));
    case Type::number: return Item::of_number(evaluator_.number(expr, context));
    case Type::string: {
      std::string buffer;
      return Item::of_text(std::string(evaluator_.string(expr, context, buffer)));
    }
    default: break;
  }
  if (expr.is_constant()) return to_date(Item::of_text(expr.text), expr.target, evaluator_.site(expr));
  if (expr.kind == Kind::hoisted) return items(expr.operands[0], context);
  return call_on_items({evaluator_, expr, context});
}

SequenceEvaluator::Held SequenceEvaluator::held(const Expr& expr, const Context& context) {
  if (expr.kind == Kind::variable) {
    const Environment::Binding& binding = evaluator_.environment()[expr.variable];
    return {binding.sequence, binding.stamp};
  }
  const bool is_sequence = expr.is_set() || expr.type == Type::items;
  if (expr.kind != Kind::hoisted || !is_sequence || expr.climb > 0) return {};
  Hoisted& value = evaluator_.hoisted(expr, context);
  if (!value.items || value.items->has_failed()) {
    value.items.reset();  // first, as its source may be a stream of the same expression
    value.items =
        std::make_unique<HeldSequence>(items(expr.operands[0], context), evaluator_.environment().budget());
    value.stamp = evaluator_.environment().new_stamp();
  }
  return {value.items.get(), value.stamp};
}

const Item& SequenceEvaluator::one_item(const Expr& expr, const Context& context) {
  const Item* item = context.item;
  if (expr.kind == Kind::variable) {
    const Environment::Binding& binding = evaluator_.environment()[expr.variable];
    item = binding.item != nullptr ? binding.item : binding.sequence->at(0);
  }
  assert(item != nullptr);
  return *item;
}

std::optional<Item> SequenceEvaluator::first_value(const Expr& expr, const Context& context) {
  ItemStream all = items(expr, context);
  const Item* first = all.next();
  return first != nullptr ? std::optional(atomized(*first)) : std::nullopt;
}

bool SequenceEvaluator::truth(const Expr& expr, const Context& context, bool as_predicate) {
  ItemStream all = items(expr, context);
  const Item* first = all.next();
  if (first == nullptr || first->is_node()) return first != nullptr;
  bool result = first->is_text() ? !first->text.empty() : first->is_date() || std::abs(first->number) > 0;
  if (as_predicate && first->type == ItemType::number)
    result = first->number == static_cast<double>(context.position);
  if (all.next() != nullptr) {
    evaluator_.site(expr).fail(
        "FORG0006", "several values are neither true nor false; use exists(), or compare them with =");
  }
  return result;
}

uint64_t SequenceEvaluator::count(const Expr& expr, const Context& context) {
  if (expr.kind == Kind::range) {
    const Range range = range_of(expr, context);
    return range.first <= range.last ? static_cast<uint64_t>(range.last - range.first) + 1 : 0;
  }
  if (const Held value = held(expr, context); value.sequence != nullptr) return value.sequence->size();
  if (expr.kind != Kind::sequence) return items(expr, context).count();
  uint64_t sum = 0;
  for (const Expr& operand : expr.operands) sum += evaluator_.count(operand, context);
  return sum;
}

ItemStream SequenceEvaluator::concatenation(const Expr& expr, Context context) {
  for (const Expr& operand : expr.operands) {
    ItemStream part = items(operand, context);
    while (const Item* item = part.next()) co_yield *item;
  }
}

SequenceEvaluator::Range SequenceEvaluator::range_of(const Expr& expr, const Context& context) {
  constexpr double kLargestExactInteger = 9007199254740991;
  const auto bound = [&](const Expr& operand) -> std::optional<double> {
    const std::optional<Item> value = first_value(operand, context);
    if (!value) return std::nullopt;
    const double number = value->is_date() ? NAN : number_of(*value);
    if (number != std::floor(number))
      evaluator_.site(operand).fail("XPTY0004",
                                    "'to' takes whole numbers, and this is none; use floor() or round()");
    if (std::abs(number) > kLargestExactInteger)
      evaluator_.site(operand).fail("FOAR0002", "'to' takes numbers below 2 to the power of 53");
    return number + 0.0;
  };
  const std::optional<double> first = bound(expr.operands[0]), last = bound(expr.operands[1]);
  return first && last ? Range{*first, *last} : Range{};
}

ItemStream SequenceEvaluator::numbers(Range range) {
  constexpr uint64_t kLongestRange = 100'000'000;
  Item item = Item::of_number(0);
  for (uint64_t i = 0; (item.number = range.first + static_cast<double>(i)) <= range.last; ++i) {
    if (i == kLongestRange) {
      throw Error(ErrorCode::limit,
                  fmt::format("a range with 'to' is read past the limit of {} numbers; make it "
                              "shorter [XPDY0130]",
                              kLongestRange));
    }
    evaluator_.corpus().poll();
    co_yield item;
  }
}

ItemStream SequenceEvaluator::loop(const Expr& expr, Context context) {
  ItemStream domain = items(expr.operands[0], context);
  while (const Item* each = domain.next()) {
    evaluator_.corpus().poll();
    evaluator_.environment().bind(expr.variable, *each);
    const Environment::Binding binding = evaluator_.environment()[expr.variable];
    ItemStream results = items(expr.operands[1], context);
    while (const Item* item = results.next()) {
      co_yield *item;
      evaluator_.environment().restore(expr.variable, binding);
    }
  }
}

ItemStream SequenceEvaluator::let(const Expr& expr, Context context) {
  HeldSequence value(items(expr.operands[0], context), evaluator_.environment().budget());
  evaluator_.environment().bind(expr.variable, value);
  const Environment::Binding binding = evaluator_.environment()[expr.variable];
  ItemStream results = items(expr.operands[1], context);
  while (const Item* item = results.next()) {
    co_yield *item;
    evaluator_.environment().restore(expr.variable, binding);
  }
}

bool SequenceEvaluator::quantify(const Expr& expr, const Context& context) {
  const bool deciding = expr.kind == Kind::some;
  for (ItemStream domain = items(expr.operands[0], context); const Item* each = domain.next();) {
    evaluator_.corpus().poll();
    evaluator_.environment().bind(expr.variable, *each);
    if (evaluator_.boolean(expr.operands[1], context) == deciding) return deciding;
  }
  return !deciding;
}

std::optional<Item> SequenceEvaluator::only_item(const Expr& operand, const Context& context) {
  ItemStream all = items(operand, context);
  const Item* first = all.next();
  if (first == nullptr) return std::nullopt;
  Item only = *first;
  if (all.next() != nullptr) {
    evaluator_.site(operand).fail("XPTY0004",
                                  "this gives several items where one is wanted; pick one with [1], "
                                  "or compare them all with = or <");
  }
  return only;
}

ItemStream SequenceEvaluator::compare_values(const Expr& expr, const Context& context) {
  const std::optional<Item> left = only_item(expr.operands[0], context);
  const std::optional<Item> right = left ? only_item(expr.operands[1], context) : std::nullopt;
  if (!right) return {};
  const std::partial_ordering result = order(atomized(*left), atomized(*right), evaluator_.site(expr));
  if (result == std::partial_ordering::unordered)
    return Item::of_boolean(expr.operators[0] == Operator::not_equal);
  return Item::of_boolean(
      compare(std::is_lt(result) ? -1 : (std::is_gt(result) ? 1 : 0), expr.operators[0], 0));
}

ItemStream SequenceEvaluator::compare_nodes(const Expr& expr, const Context& context) {
  const std::optional<Item> left = only_item(expr.operands[0], context);
  const std::optional<Item> right = left ? only_item(expr.operands[1], context) : std::nullopt;
  if (!right) return {};
  if (!left->is_node() || !right->is_node())
    evaluator_.site(expr).fail("XPTY0004", "is, << and >> compare nodes; use = for values");
  return Item::of_boolean(compare(left->place(), expr.operators[0], right->place()));
}

ItemStream SequenceEvaluator::cast_operand(const Expr& expr, const Context& context) {
  const std::optional<Item> operand = only_item(expr.operands[0], context);
  if (operand) return cast(atomized(*operand), expr.target, evaluator_.site(expr));
  if (!expr.allows_empty)
    evaluator_.site(expr).fail("XPTY0004", "there is nothing to cast; put a ? after the type to allow that");
  return {};
}

bool SequenceEvaluator::is_castable(const Expr& expr, const Context& context) {
  ItemStream all = items(expr.operands[0], context);
  const Item* first = all.next();
  if (first == nullptr) return expr.allows_empty;
  return try_cast(atomized(*first), expr.target) && all.next() == nullptr;
}

}  // namespace xylem::reader::xpath
