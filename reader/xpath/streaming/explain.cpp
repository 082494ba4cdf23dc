#include "reader/xpath/streaming/explain.h"

#include <fmt/core.h>

namespace xylem::reader::xpath {
namespace {

class LoopExplainer {
 public:
  LoopExplainer(const Query& query, const std::map<uint32_t, JoinCounts>& joins)
      : query_(query), joins_(joins) {}

  /// `in_document` says whether `/` is the document of a context node there.
  std::string explain(const Expr& expr, size_t depth, bool in_document) const {
    const std::string own = line_for(expr, in_document);
    std::string text = own.empty() ? own : fmt::format("{:{}}{}\n", "", 2 * depth++, own);
    for (size_t i = 0; i < expr.operands.size(); ++i)
      text += explain(expr.operands[i], depth,
                      in_document || (expr.gives_focus_to(i) && expr.operands[0].yields_nodes()));
    for (const LocationStep& step : expr.steps) {
      for (const Expr& predicate : step.predicates) text += explain(predicate, depth, true);
    }
    return text;
  }

 private:
  std::string line_for(const Expr& expr, bool in_document) const {
    if (const auto join = joins_.find(expr.id); join != joins_.end()) {
      return fmt::format("hash join on {}: tables: {}; rows: {}; look-ups: {}", query_.spelling(expr.span),
                         join->second.tables, join->second.rows, join->second.look_ups);
    }
    if (expr.kind == Expr::Kind::hoisted)
      return fmt::format("computed once{}: {}", lifetime_of(expr, in_document), query_.spelling(expr.span));
    if (expr.binds()) {
      return fmt::format(
          "${} is {} {}", query_.variable_names[expr.variable],
          expr.kind == Expr::Kind::let ? "kept, as far as it is read:" : "each item, as it is found, of",
          query_.spelling(expr.operands[0].span));
    }
    return "";
  }

  std::string lifetime_of(const Expr& hoisted, bool in_document) const {
    std::string each;
    if (hoisted.climb > 0) {
      each = query_.spelling(hoisted.operands[0].steps[hoisted.climb - 1].span);
    } else if (in_document && !hoisted.is_universal()) {
      each = hoisted.is_context_free() ? "document" : "context";
    }
    if (!hoisted.variables.empty())
      each +=
          fmt::format("{}${}", each.empty() ? "" : " and ", query_.variable_names[hoisted.variables.back()]);
    return each.empty() ? each : " for each " + each;
  }

  const Query& query_;
  const std::map<uint32_t, JoinCounts>& joins_;
};

}  // namespace

std::string explain_loops(const Query& query, const std::map<uint32_t, JoinCounts>& joins) {
  return LoopExplainer(query, joins).explain(query.root, 0, false);
}

}  // namespace xylem::reader::xpath
