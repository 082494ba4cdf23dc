#include "reader/xpath/rewriting/simplify.h"

#include <algorithm>
#include <iterator>
#include <span>

#include "reader/xpath/syntax/builders.h"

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

/// `a/(b/c)` is `a/b/c`, and `root(.)` is `/`.
void make_path(Expr& expr) {
  if (expr.kind == Kind::step && expr.operands[0].type == Type::nodes &&
      expr.operands[1].is_relative_path()) {
    expr.kind = Kind::path;
    expr.type = Type::nodes;
    expr.steps = std::move(expr.operands[1].steps);
    expr.operands.pop_back();
  } else if (expr.is_call(Function::root) && expr.operands[0].is_relative_path() &&
             expr.operands[0].steps.empty()) {
    expr = context_node(expr.span);
    expr.absolute = true;
  }
}

/// Whether an expression that the grammar took for any sequence has turned out to give a node set.
bool gives_node_set(const Expr& expr) {
  const auto is_node_set = [](const Expr& operand) { return operand.type == Type::nodes; };
  switch (expr.kind) {
    case Kind::union_:
    case Kind::intersection:
    case Kind::difference: return std::ranges::all_of(expr.operands, is_node_set);
    case Kind::filter: return is_node_set(expr.operands[0]) && expr.operands[1].variables.empty();
    case Kind::step: {
      const Expr& each = expr.operands[1];
      return std::ranges::all_of(expr.operands, is_node_set) && !each.uses_position && !each.uses_size;
    }
    default: return false;
  }
}

void add_variables(Expr& expr, const Expr& part) {
  for (const VariableId variable : part.variables) {
    const auto place = std::ranges::lower_bound(expr.variables, variable);
    if (place == expr.variables.end() || *place != variable) expr.variables.insert(place, variable);
  }
}

/// REQUIRES: those of its parts are known.
void note_dependencies(Expr& expr) {
  expr.uses_item = expr.kind == Kind::context_item;
  expr.uses_node = expr.uses_item || expr.is_relative_path() ||
                   (expr.is_call(Function::lang) && expr.operands.size() == 1);
  expr.uses_position = expr.is_call(Function::position);
  expr.uses_size = expr.is_call(Function::last);
  expr.uses_root = expr.absolute || expr.is_call(Function::id);
  expr.variables.clear();
  if (expr.kind == Kind::variable) expr.variables.push_back(expr.variable);
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    const Expr& operand = expr.operands[i];
    add_variables(expr, operand);
    if (expr.gives_focus_to(i)) {
      // A node brings its own document as `/`, and any other item leaves `/` as it is.
      expr.uses_root |= operand.uses_root && !expr.operands[0].yields_nodes();
      continue;
    }
    expr.uses_item |= operand.uses_item;
    expr.uses_node |= operand.uses_node;
    expr.uses_position |= operand.uses_position;
    expr.uses_size |= operand.uses_size;
    expr.uses_root |= operand.uses_root;
  }
  for (const LocationStep& step : expr.steps) {
    for (const Expr& predicate : step.predicates) add_variables(expr, predicate);
  }
  if (expr.binds()) std::erase(expr.variables, expr.variable);
}

}  // namespace

void simplify(Expr& expr) {
  for (Expr& operand : expr.operands) simplify(operand);
  for (LocationStep& step : expr.steps) {
    for (Expr& predicate : step.predicates) simplify(predicate);
  }
  make_path(expr);
  if (expr.kind == Kind::path || expr.kind == Kind::filter) remove_brackets(expr);
  shorten(expr.steps);
  if (gives_node_set(expr)) expr.type = Type::nodes;
  note_dependencies(expr);
}

}  // namespace xylem::reader::xpath
