#include "reader/xpath/rewriting/rewrite.h"

#include <algorithm>
#include <span>

#include "reader/xpath/rewriting/hoisting.h"
#include "reader/xpath/rewriting/simplify.h"
#include "reader/xpath/rewriting/variables.h"

namespace xylem::reader::xpath {
namespace {

using Kind = Expr::Kind;

bool has_variables(const Expr& expr) { return !expr.variables.empty(); }

/// Which operand is the key, if the condition has the shape of a Join.
std::optional<size_t> key_of(const Expr& condition) {
  if (!condition.is_comparison() || condition.operators[0] != Operator::equal) return std::nullopt;
  const ItemTypes hashable{ItemType::node, ItemType::untyped, ItemType::string, ItemType::number};
  const size_t side = has_variables(condition.operands[0]) ? 1 : 0;
  const Expr &key = condition.operands[side], &value = condition.operands[1 - side];
  const bool fits = key.uses_node && !key.uses_root && !has_variables(key) && has_variables(value) &&
                    value.is_universal() && (key.item_types() | value.item_types()).is_within(hashable);
  return fits ? std::optional(side) : std::nullopt;
}

/// Of several, the one with the innermost variable, as that changes most often.
std::optional<Join> join_among(std::span<const Expr> predicates) {
  std::optional<Join> best;
  VariableId innermost = 0;
  const auto fixed =
      static_cast<size_t>(std::ranges::find_if(predicates, has_variables) - predicates.begin());
  for (size_t i = 0; i < predicates.size() && !predicates[i].is_positional(); ++i) {
    const bool is_conjunction = predicates[i].kind == Kind::all;
    const auto conditions = is_conjunction ? std::span(predicates[i].operands) : predicates.subspan(i, 1);
    for (size_t j = 0; j < conditions.size(); ++j) {
      const std::optional<size_t> key = key_of(conditions[j]);
      if (!key || (best && conditions[j].variables.back() <= innermost)) continue;
      innermost = conditions[j].variables.back();
      best = Join{fixed, i, is_conjunction ? std::optional(j) : std::nullopt, *key};
    }
  }
  return best;
}

void mark_joins(Expr& expr) {
  for (Expr& operand : expr.operands) mark_joins(operand);
  if (expr.kind == Kind::filter && expr.type == Type::items) {
    const Expr& base = expr.operands[0];
    if (base.kind == Kind::hoisted || (base.kind == Kind::variable && !base.is_one_item))
      expr.join = join_among(std::span(expr.operands).subspan(1));
  }
  size_t steps_to_join = 0;
  for (auto step = expr.steps.rbegin(); step != expr.steps.rend(); ++step) {
    for (Expr& predicate : step->predicates) mark_joins(predicate);
    // The nodes that a table gives have lost their contexts, but a child's can be found again.
    if (!step->is_positional() || step->axis == Axis::child) step->join = join_among(step->predicates);
    const bool leads_on =
        steps_to_join > 0 && is_downward(step->axis) && std::ranges::none_of(step->predicates, has_variables);
    steps_to_join = step->join ? 1 : (leads_on ? steps_to_join + 1 : 0);
    step->steps_to_join = steps_to_join;
  }
}

void give_ids(Expr& expr, uint32_t& ids) {
  expr.id = ids++;
  for (Expr& operand : expr.operands) give_ids(operand, ids);
  for (LocationStep& step : expr.steps) {
    step.id = ids++;
    for (Expr& predicate : step.predicates) give_ids(predicate, ids);
  }
}

}  // namespace

void rewrite(Query& query, Purpose purpose) {
  simplify(query.root);
  if (purpose != Purpose::reference) {
    if (!query.variable_names.empty()) remove_variables(query.root);
    hoist(query.root, purpose == Purpose::run_for_each_node);
    mark_joins(query.root);
  }
  give_ids(query.root, query.ids);
}

}  // namespace xylem::reader::xpath
