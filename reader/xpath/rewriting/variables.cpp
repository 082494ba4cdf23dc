#include "reader/xpath/rewriting/variables.h"

#include <algorithm>

#include "reader/xpath/rewriting/simplify.h"
#include "reader/xpath/syntax/builders.h"

namespace xylem::reader::xpath {
namespace {

using Kind = Expr::Kind;

/// A higher tree stays where it is, so that moving cannot pile trees up far past the limit on nesting.
constexpr size_t kHighestMoved = 12;

bool is_lower_than(const Expr& expr, size_t height) {
  const auto fits = [&](const Expr& part) { return is_lower_than(part, height - 1); };
  return height > 0 && std::ranges::all_of(expr.operands, fits) &&
         std::ranges::all_of(expr.steps, [&](const LocationStep& step) {
           return std::ranges::all_of(step.predicates, fits);
         });
}

/// The references to one variable.
struct Uses {
  Uses(Expr& expr, VariableId sought) : variable(sought) { find(expr, false); }

  bool is_in(const Expr& expr) const { return std::ranges::binary_search(expr.variables, variable); }

  void find(Expr& expr, bool repeated) {
    if (!is_in(expr)) return;
    if (expr.kind == Kind::variable) {
      references.push_back(&expr);
      in_loop |= repeated;
    }
    for (size_t i = 0; i < expr.operands.size(); ++i) {
      in_other_context |= expr.gives_focus_to(i) && is_in(expr.operands[i]);
      find(expr.operands[i], repeated || (i == 1 && expr.binds() && expr.kind != Kind::let));
    }
    for (const LocationStep& step : expr.steps)
      in_other_context |= std::ranges::any_of(step.predicates, [&](const Expr& part) { return is_in(part); });
  }

  VariableId variable;
  std::vector<Expr*> references;  ///< all of them, unless one is `in_other_context`
  bool in_other_context = false;
  bool in_loop = false;
};

/// In a loop the value may merge with predicates that change, and then it is not hoisted out again. So only a
/// path without predicates of its own moves into one.
bool inline_let(Expr& let) {
  Expr &value = let.operands[0], &body = let.operands[1];
  const Uses uses(body, let.variable);
  if (uses.in_other_context || uses.references.size() != 1 || !is_lower_than(value, kHighestMoved))
    return false;
  Expr& reference = *uses.references[0];
  const bool is_bare_path = value.kind == Kind::path && is_lower_than(value, 1);
  if ((uses.in_loop && !is_bare_path) || (value.type != reference.type && value.type != Type::nodes))
    return false;
  reference = std::move(value);
  let = Expr(std::move(body));
  return true;
}

/// Makes a condition on a loop's variable a predicate of its nodes, if it means the same there.
bool move_into_predicate(Expr& loop, Expr& condition) {
  const Uses uses(condition, loop.variable);
  if (!loop.operands[0].yields_nodes() || !condition.is_universal() || condition.may_be(ItemType::number) ||
      uses.in_other_context || uses.references.empty()) {
    return false;
  }
  for (Expr* reference : uses.references) *reference = context_node(reference->span);
  loop.operands[0] = item_filter(std::move(loop.operands[0]), std::move(condition));
  return true;
}

bool remove_variable(Expr& binding) {
  Expr& body = binding.operands[1];
  if (binding.kind == Kind::let) return inline_let(binding);
  if (binding.kind == Kind::some && move_into_predicate(binding, body)) {
    binding = call_of(Function::exists, Type::boolean, std::move(binding.operands[0]));
    return true;
  }
  const bool is_where = binding.kind == Kind::for_ && body.kind == Kind::conditional &&
                        body.operands[2].kind == Kind::sequence && body.operands[2].operands.empty();
  if (!is_where || !move_into_predicate(binding, body.operands[0])) return false;
  body = Expr(std::move(body.operands[1]));
  return true;
}

bool remove_within(Expr& expr) {
  bool changed = false;
  for (Expr& operand : expr.operands) changed |= remove_within(operand);
  for (LocationStep& step : expr.steps) {
    for (Expr& predicate : step.predicates) changed |= remove_within(predicate);
  }
  if (!expr.binds()) return changed;
  if (changed) simplify(expr);
  return remove_variable(expr) || changed;
}

}  // namespace

void remove_variables(Expr& expr) {
  if (remove_within(expr)) simplify(expr);
}

}  // namespace xylem::reader::xpath
