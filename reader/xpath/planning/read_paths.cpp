#include "reader/xpath/planning/read_paths.h"

#include <algorithm>
#include <map>

#include "reader/xpath/planning/typing.h"

namespace xylem::reader::xpath {
namespace {

using VariablePaths = std::map<VariableId, PathSet>;

PathSet paths_behind(const PathSummary& summary, const Expr& expr, const PathSet& context,
                     const VariablePaths& variables);

/// Before the steps of a path, and after each.
std::vector<NodeTypes> types_along(const PathSummary& summary, const Expr& path, const PathSet& context,
                                   const VariablePaths& variables = {}) {
  NodeTypes start = NodeTypes::document(summary);
  if (!path.absolute)
    start.paths =
        path.operands.empty() ? context : paths_behind(summary, path.operands[0], context, variables);
  return type_steps(summary, std::move(start), path.steps);
}

PathSet paths_behind(const PathSummary& summary, const Expr& expr, const PathSet& context,
                     const VariablePaths& variables) {
  const auto of_operand = [&](size_t i) {
    return paths_behind(summary, expr.operands[i], context, variables);
  };
  switch (expr.kind) {
    case Expr::Kind::path: return types_along(summary, expr, context, variables).back().paths;
    case Expr::Kind::context_item: return context;
    case Expr::Kind::filter:
    case Expr::Kind::intersection:
    case Expr::Kind::difference: return of_operand(0);
    case Expr::Kind::step:
    case Expr::Kind::map: return paths_behind(summary, expr.operands[1], of_operand(0), variables);
    case Expr::Kind::conditional: return of_operand(1) | of_operand(2);
    case Expr::Kind::variable: {
      const auto bound = variables.find(expr.variable);
      return bound == variables.end() ? PathSet(summary) : bound->second;
    }
    case Expr::Kind::for_:
    case Expr::Kind::let: {
      VariablePaths inner = variables;
      inner.insert_or_assign(expr.variable, of_operand(0));
      return paths_behind(summary, expr.operands[1], context, inner);
    }
    default: break;
  }
  PathSet paths(summary);
  for (size_t i = 0; i < expr.operands.size(); ++i) paths = std::move(paths) | of_operand(i);
  return paths;
}

bool mentions_dates(const Expr& expr) {
  const auto in_step = [](const LocationStep& step) {
    return std::ranges::any_of(step.predicates, mentions_dates);
  };
  return expr.type == Type::date || std::ranges::any_of(expr.operands, mentions_dates) ||
         std::ranges::any_of(expr.steps, in_step);
}

void add_compared_with_dates(const PathSummary& summary, const Expr& expr, const PathSet& context,
                             PathSet& found) {
  if (!mentions_dates(expr)) return;
  const auto is_date = [](const Expr& operand) { return operand.type == Type::date; };
  if (expr.kind == Expr::Kind::comparison && std::ranges::any_of(expr.operands, is_date)) {
    for (const Expr& operand : expr.operands) {
      // A value that is put together from parts says nothing about the parts.
      const Expr& value = is_date(operand) && !operand.operands.empty() ? operand.operands.front() : operand;
      if (value.type == Type::nodes) found = std::move(found) | paths_read(summary, value, context);
    }
  }
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    add_compared_with_dates(
        summary, expr.operands[i],
        expr.gives_focus_to(i) ? paths_read(summary, expr.operands.front(), context) : context, found);
  }
  if (expr.steps.empty()) return;
  const std::vector<NodeTypes> types = types_along(summary, expr, context);
  for (size_t i = 0; i < expr.steps.size(); ++i) {
    for (const Expr& predicate : expr.steps[i].predicates)
      add_compared_with_dates(summary, predicate, types[i + 1].paths, found);
  }
}

}  // namespace

PathSet paths_read(const PathSummary& summary, const Expr& expr, const PathSet& context) {
  return paths_behind(summary, expr, context, {});
}

PathSet paths_compared_with_dates(const PathSummary& summary, const Query& query) {
  PathSet found(summary);
  add_compared_with_dates(summary, query.root, NodeTypes::document(summary).paths, found);
  return found;
}

}  // namespace xylem::reader::xpath
