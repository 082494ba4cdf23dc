#include "reader/xpath/planning/read_paths.h"

#include <algorithm>

#include "reader/xpath/planning/typing.h"

namespace xylem::reader::xpath {
namespace {

/// Before the steps of a path, and after each.
std::vector<NodeTypes> types_along(const PathSummary& summary, const Expr& path, const PathSet& context) {
  NodeTypes start = NodeTypes::document(summary);
  if (!path.absolute)
    start.paths = path.operands.empty() ? context : paths_read(summary, path.operands.front(), context);
  return type_steps(summary, std::move(start), path.steps);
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
    const bool is_predicate = expr.kind == Expr::Kind::filter && i > 0;
    add_compared_with_dates(summary, expr.operands[i],
                            is_predicate ? paths_read(summary, expr.operands.front(), context) : context,
                            found);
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
  if (expr.kind == Expr::Kind::path) return types_along(summary, expr, context).back().paths;
  if (expr.kind == Expr::Kind::filter) return paths_read(summary, expr.operands.front(), context);
  PathSet paths(summary);
  for (const Expr& operand : expr.operands) paths = std::move(paths) | paths_read(summary, operand, context);
  return paths;
}

PathSet paths_compared_with_dates(const PathSummary& summary, const Query& query) {
  PathSet found(summary);
  add_compared_with_dates(summary, query.root, NodeTypes::document(summary).paths, found);
  return found;
}

}  // namespace xylem::reader::xpath
