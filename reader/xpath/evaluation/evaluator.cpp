#include "reader/xpath/evaluation/evaluator.h"

#include <algorithm>
#include <cmath>

#include "indexfmt/text/typed_value.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

using Kind = Expr::Kind;

Evaluator::Evaluator(const Query& query, std::shared_ptr<Corpus> corpus, Mode mode, EveryDocument* top)
    : corpus_(std::move(corpus)), mode_(mode), top_(top), memos_(query.ids) {}

const ViewPointer& Evaluator::open(DocumentId id) {
  if (!opened_ || opened_->id() != id) opened_ = corpus_->open(id);
  return opened_;
}

FullText& Evaluator::full_text(const Expr& contains_text, Corpus& corpus) {
  std::unique_ptr<FullText>& kept = memos_[contains_text.id].full_text;
  if (!kept || &kept->corpus() != &corpus)
    kept = std::make_unique<FullText>(*contains_text.selection, corpus);
  return *kept;
}

Evaluator::Hoisted& Evaluator::hoisted(const Expr& expr, const Context& context) {
  std::unique_ptr<Hoisted>& kept = memos_[expr.id].hoisted;
  if (kept && kept->view_serial == context.view->serial()) return *kept;
  auto fresh = std::make_unique<Hoisted>(Hoisted{context.view->serial()});
  if (expr.type == Type::nodes) select(expr.operands[0], context, fresh->nodes);
  return *(kept = std::move(fresh));
}

bool Evaluator::boolean(const Expr& expr, const Context& context) {
  const auto is_true = [&](const Expr& operand) { return boolean(operand, context); };
  switch (expr.kind) {
    case Kind::constant: return expr.truth;
    case Kind::any:
    case Kind::union_: return std::ranges::any_of(expr.operands, is_true);
    case Kind::all: return std::ranges::all_of(expr.operands, is_true);
    case Kind::comparison: return compare(expr, context);
    case Kind::contains_text: return contains_text(expr, context);
    case Kind::hoisted: {
      Hoisted& value = hoisted(expr, context);
      if (!value.boolean)
        value.boolean = expr.type == Type::nodes ? !value.nodes.empty() : is_true(expr.operands[0]);
      return *value.boolean;
    }
    default: break;
  }
  switch (expr.type) {
    case Type::boolean: return call_boolean(expr, context);
    case Type::number: return std::abs(number(expr, context)) > 0;
    case Type::nodes:
      if (const std::optional<bool> known = ask_index(expr, context)) return *known;
      return !visit_nodes(expr, context, Order::any, [](DocumentView&, NodeRef) { return false; });
    case Type::strings: return !visit_strings(expr, context, [](std::string_view) { return false; });
    default: return !string(expr, context, *strings_.lend()).empty();
  }
}

double Evaluator::number(const Expr& expr, const Context& context) {
  switch (expr.kind) {
    case Kind::constant: return expr.number;
    case Kind::negation: return -number(expr.operands[0], context);
    case Kind::arithmetic: return arithmetic(expr, context);
    case Kind::hoisted: {
      Hoisted& value = hoisted(expr, context);
      if (!value.number) value.number = number(expr.operands[0], context);
      return *value.number;
    }
    default: break;
  }
  switch (expr.type) {
    case Type::number: return call_number(expr, context);
    case Type::boolean: return boolean(expr, context) ? 1 : 0;
    case Type::date: return instant(expr.operands[0], context);
    default: return parse_number(string(expr, context, *strings_.lend()));
  }
}

std::string_view Evaluator::string(const Expr& expr, const Context& context, std::string& buffer) {
  if (expr.is_constant()) return expr.text;
  if (expr.kind == Kind::hoisted) {
    Hoisted& value = hoisted(expr, context);
    if (!value.string) value.string = string(expr.operands[0], context, buffer);
    return *value.string;
  }
  std::string_view first;
  switch (expr.type) {
    case Type::boolean: return boolean(expr, context) ? "true" : "false";
    case Type::number: return buffer = format_number(number(expr, context));
    case Type::nodes:
      visit_nodes(expr, context, Order::document, [&](DocumentView& view, NodeRef node) {
        first = string_value(view, node, buffer);
        return false;
      });
      return first;
    case Type::strings: return string(expr.operands[0], context, buffer);
    default: return call_string(expr, context, buffer);
  }
}

/// A string that stays valid while other things are read.
std::string_view Evaluator::kept_string(const Expr& expr, const Context& context, std::string& buffer) {
  const std::string_view text = string(expr, context, buffer);
  return expr.is_constant() || expr.kind == Kind::hoisted ? text : buffer.assign(text);
}

bool Evaluator::visit_strings(const Expr& expr, const Context& context, VisitString visit, size_t enough) {
  auto buffer = strings_.lend();
  if (expr.type == Type::nodes) {
    return visit_nodes(expr, context, Order::document, [&](DocumentView& view, NodeRef node) {
      return visit(string_value(view, node, *buffer, enough));
    });
  }
  if (expr.type != Type::strings) return visit(string(expr, context, *buffer));
  std::unordered_set<std::string> seen;
  return visit_strings(expr.operands[0], context,
                       [&](std::string_view text) { return !seen.emplace(text).second || visit(text); });
}

double Evaluator::arithmetic(const Expr& expr, const Context& context) {
  double result = number(expr.operands[0], context);
  for (size_t i = 0; i < expr.operators.size(); ++i) {
    const double operand = number(expr.operands[i + 1], context);
    switch (expr.operators[i]) {
      case Operator::add: result += operand; break;
      case Operator::subtract: result -= operand; break;
      case Operator::multiply: result *= operand; break;
      case Operator::divide: result /= operand; break;
      default: result = std::fmod(result, operand);
    }
  }
  return result;
}

bool Evaluator::contains_text(const Expr& expr, const Context& context) {
  const Expr& searched = expr.operands[0];
  if (searched.type != Type::nodes) {
    return !visit_strings(searched, context,
                          [&](std::string_view text) { return !full_text(expr, *corpus_).matches(text); });
  }
  return !visit_nodes(searched, context, Order::any, [&](DocumentView& view, NodeRef node) {
    return !full_text(expr, view.corpus()).matches(view, node);
  });
}

}  // namespace xylem::reader::xpath
