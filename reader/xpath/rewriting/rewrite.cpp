#include "reader/xpath/rewriting/rewrite.h"

#include <algorithm>
#include <iterator>
#include <span>

namespace xylem::reader::xpath {
namespace {

using Kind = Expr::Kind;

template <class Items, class Item>
void move_to_end(Items&& from, std::vector<Item>& to) {
  std::ranges::move(from, std::back_inserter(to));
}

bool is_bare(const LocationStep& step, Axis axis) {
  return step.axis == axis && step.test.kind == NodeTest::Kind::node && step.predicates.empty();
}

/// Drops `.`, and turns `//a` into one step where no predicate counts among siblings.
void shorten(std::vector<LocationStep>& steps) {
  std::vector<LocationStep> kept;
  for (LocationStep& step : steps) {
    if (is_bare(step, Axis::self)) continue;
    step.first_positional = static_cast<size_t>(std::ranges::find_if(step.predicates, &Expr::is_positional) -
                                                step.predicates.begin());
    if (!kept.empty() && is_bare(kept.back(), Axis::descendant_or_self) && !step.is_positional() &&
        (step.axis == Axis::child || step.axis == Axis::descendant)) {
      step.axis = Axis::descendant;
      step.span.begin = kept.back().span.begin;
      kept.pop_back();
    }
    kept.push_back(std::move(step));
  }
  steps = std::move(kept);
}

/// `(a/b)[c]` and `(a/b)/c` are paths themselves.
void remove_brackets(Expr& expr) {
  if (expr.operands.empty() || expr.operands[0].kind != Kind::path) return;
  Expr& inner = expr.operands[0];
  const std::span predicates = std::span(expr.operands).subspan(1);
  if (expr.kind == Kind::path) {
    move_to_end(expr.steps, inner.steps);
  } else if (!inner.steps.empty() && std::ranges::none_of(predicates, &Expr::is_positional)) {
    move_to_end(predicates, inner.steps.back().predicates);
  } else {
    return;
  }
  inner.span = expr.span;
  expr = Expr(std::move(inner));
}

void simplify(Expr& expr) {
  for (Expr& operand : expr.operands) simplify(operand);
  for (LocationStep& step : expr.steps) {
    for (Expr& predicate : step.predicates) simplify(predicate);
  }
  if (expr.kind == Kind::path || expr.kind == Kind::filter) remove_brackets(expr);
  shorten(expr.steps);

  expr.uses_node = expr.is_relative_path() || expr.is_call(Function::lang);
  expr.uses_position = expr.is_call(Function::position);
  expr.uses_size = expr.is_call(Function::last);
  for (const Expr& operand :
       std::span(expr.operands).first(expr.kind == Kind::filter ? 1 : expr.operands.size())) {
    expr.uses_node |= operand.uses_node;
    expr.uses_position |= operand.uses_position;
    expr.uses_size |= operand.uses_size;
  }
}

void hoist_and_number(Expr& expr, bool repeated, uint32_t& ids) {
  if (repeated && expr.is_context_free() && !expr.is_constant()) {
    Expr hoisted{.kind = Kind::hoisted, .type = expr.type, .span = expr.span};
    hoisted.operands.push_back(std::move(expr));
    expr = std::move(hoisted);
    repeated = false;
  }
  expr.id = ids++;
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    hoist_and_number(expr.operands[i], repeated || (expr.kind == Kind::filter && i > 0), ids);
  }
  for (LocationStep& step : expr.steps) {
    step.id = ids++;
    for (Expr& predicate : step.predicates) hoist_and_number(predicate, true, ids);
  }
}

}  // namespace

void rewrite(Query& query) {
  simplify(query.root);
  hoist_and_number(query.root, false, query.ids);
}

}  // namespace xylem::reader::xpath
