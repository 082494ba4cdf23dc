#include "reader/xpath/rewriting/hoisting.h"

#include <algorithm>
#include <span>

namespace xylem::reader::xpath {
namespace {

using Kind = Expr::Kind;

/// The loops around an expression and the variables that are bound in them, the innermost first.
struct Enclosing {
  enum class Sort : uint8_t { contexts, items, let };

  Sort sort;
  VariableId variable;
  const Enclosing* outer;
};

/// The loops that are left if `expr` is taken out of all that it does not depend on.
const Enclosing* left_around(const Expr& expr, const Enclosing* innermost) {
  const Enclosing* left = innermost;
  for (const Enclosing* at = innermost; at != nullptr; at = at->outer) {
    const bool depends = at->sort == Enclosing::Sort::contexts
                             ? !expr.is_context_free()
                             : std::ranges::binary_search(expr.variables, at->variable);
    if (depends) break;
    if (at->sort != Enclosing::Sort::let) left = at->outer;
  }
  return left;
}

bool is_worth_keeping(const Expr& expr) {
  if (expr.is_relative_path()) return !expr.steps.empty();
  if (expr.kind == Kind::path) return true;
  return !expr.operands.empty() && expr.kind != Kind::range && expr.kind != Kind::hoisted;
}

void wrap(Expr& expr) {
  Expr hoisted{.kind = Kind::hoisted,
               .type = expr.type,
               .may_hold = expr.may_hold,
               .span = expr.span,
               .target = expr.target,
               .uses_node = expr.uses_node,
               .uses_position = expr.uses_position,
               .uses_size = expr.uses_size,
               .uses_root = expr.uses_root,
               .variables = expr.variables};
  hoisted.operands.push_back(std::move(expr));
  expr = std::move(hoisted);
}

/// A path such as `ancestor::article//fig/@id` depends on its context, but all contexts in one article give
/// the same nodes. Keeping them turns a quadratic join into a linear one.
void keep_if_climbing(Expr& operand) {
  const bool from_one_item = operand.kind == Kind::step && operand.operands[0].is_one_item;
  Expr& path = from_one_item ? operand.operands[1] : operand;
  if (!path.is_relative_path()) return;
  const auto stays_level = [](const LocationStep& step) {
    return step.axis < Axis::parent || step.axis > Axis::ancestor_or_self;
  };
  const auto top = std::ranges::find_if(path.steps, stays_level);
  const auto climb = static_cast<size_t>(top - path.steps.begin());
  if (climb == 0 || top == path.steps.end() || top->axis == Axis::attribute) return;
  wrap(path);
  path.climb = climb;
}

/// A comparison makes a hash table of an operand that is hoisted.
void keep_compared_operands(Expr& comparison, const Enclosing* loops) {
  for (size_t side = 0; side < 2; ++side) {
    Expr& operand = comparison.operands[side];
    const Expr& other = comparison.operands[1 - side];
    if (operand.kind == Kind::variable && !operand.is_one_item && left_around(operand, loops) != loops)
      wrap(operand);
    const bool other_is_fixed = other.is_context_free() && other.variables.empty();
    if (!other_is_fixed && other.type != Type::boolean) keep_if_climbing(operand);
  }
}

void hoist_within(Expr& expr, const Enclosing* loops) {
  const Enclosing* left = is_worth_keeping(expr) && !expr.uses_item ? left_around(expr, loops) : loops;
  const Enclosing contexts{Enclosing::Sort::contexts, 0, left};
  const Enclosing bound{expr.kind == Kind::let ? Enclosing::Sort::let : Enclosing::Sort::items, expr.variable,
                        left};
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    const Enclosing* inner = i == 1 && expr.binds() ? &bound : left;
    hoist_within(expr.operands[i], expr.gives_focus_to(i) ? &contexts : inner);
  }
  for (LocationStep& step : expr.steps) {
    for (Expr& predicate : step.predicates) hoist_within(predicate, &contexts);
  }
  if (left != nullptr && expr.kind == Kind::comparison) keep_compared_operands(expr, left);
  if (left != loops) wrap(expr);
}

}  // namespace

void hoist(Expr& root, bool for_each_node) {
  const Enclosing contexts{Enclosing::Sort::contexts, 0, nullptr};
  hoist_within(root, for_each_node ? &contexts : nullptr);
}

}  // namespace xylem::reader::xpath
