#include "reader/xpath/evaluation/evaluator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <unordered_set>

#include "indexfmt/text/typed_value.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

using Kind = Expr::Kind;

Evaluator::Evaluator(const Query& query, std::shared_ptr<Corpus> corpus, Mode mode, EveryDocument* top,
                     size_t number)
    : query_(query),
      corpus_(std::move(corpus)),
      mode_(mode),
      top_(top),
      number_(static_cast<uint32_t>(number)),
      environment_(top != nullptr ? &top->environment() : &own_environment_.emplace(query)),
      memos_(query.ids) {}

EveryDocument& Evaluator::top() const {
  assert(top_ != nullptr);
  return *top_;
}

const ViewPointer& Evaluator::open(DocumentId id) {
  if (!opened_ || opened_->id() != id) opened_ = corpus_->open(id);
  return opened_;
}

Item Evaluator::node_item(DocumentView& view, NodeRef node) const {
  assert(&view.corpus() == corpus_.get());
  // A view that no pointer owns is the caller's, and outlives the evaluation.
  ViewPointer owner = view.weak_from_this().lock();
  return {.type = ItemType::node, .corpus = number_, .view = ViewPointer(owner, &view), .node = node};
}

void Evaluator::require_node(const Item& item, const Expr& source, std::string_view code) const {
  if (!item.is_node())
    site(source).fail(code, fmt::format("this gives {} where nodes are wanted", describe(item.type)));
}

Evaluator::Located Evaluator::locate(const Expr& expr, const Context& context) {
  if (expr.kind != Kind::step || !expr.operands[0].is_one_item || expr.operands[1].type != Type::nodes)
    return {*this, expr, context};
  const Item& start = sequences_.one_item(expr.operands[0], context);
  require_node(start, expr.operands[0], "XPTY0019");
  return {home_of(start), expr.operands[1], context.on(start)};
}

ItemStream Evaluator::results(const Expr& expr, const Context& context) {
  if (expr.type != Type::date) return items(expr, context);
  std::string buffer;
  return Item::of_text(std::string(string(expr, context, buffer)));
}

bool Evaluator::boolean(const Expr& expr, const Context& context) {
  const auto is_true = [&](const Expr& operand) { return boolean(operand, context); };
  switch (expr.kind) {
    case Kind::constant: return expr.truth;
    case Kind::any: return std::ranges::any_of(expr.operands, is_true);
    case Kind::union_:
      if (expr.type == Type::nodes) return std::ranges::any_of(expr.operands, is_true);
      break;
    case Kind::value_comparison:
      if (const std::optional<bool> known = ask_index(expr, context)) return *known;
      break;
    case Kind::step:
      if (const Located inner = locate(expr, context); &inner.expr != &expr)
        return inner.evaluator.boolean(inner.expr, inner.context);
      break;
    case Kind::all: return std::ranges::all_of(expr.operands, is_true);
    case Kind::comparison: return general_comparison(expr, context);
    case Kind::contains_text: return contains_text(expr, context);
    case Kind::hoisted: {
      Hoisted& value = hoisted(expr, context);
      if (!value.boolean) value.boolean = is_true(expr.operands[0]);
      return *value.boolean;
    }
    default: break;
  }
  if (expr.is_itemwise()) return sequences_.truth(expr, context);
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
  if (expr.is_one_item) return number_of(sequences_.one_item(expr, context));
  if (expr.is_itemwise()) {
    const std::optional<Item> first = sequences_.first_value(expr, context);
    return first ? number_of(*first) : NAN;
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
  if (expr.is_one_item) return string_of(sequences_.one_item(expr, context), buffer);
  if (expr.is_itemwise()) {
    if (const Located inner = locate(expr, context); &inner.expr != &expr)
      return inner.evaluator.string(inner.expr, inner.context, buffer);
    const std::optional<Item> first = sequences_.first_value(expr, context);
    return buffer = first ? std::string(string_of(*first, buffer)) : "";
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
  if (expr.type == Type::items) {
    if (const Located inner = locate(expr, context); &inner.expr != &expr)
      return inner.evaluator.visit_strings(inner.expr, inner.context, visit, enough);
    for (ItemStream all = items(expr, context); const Item* item = all.next();) {
      if (!visit(string_of(*item, *buffer))) return false;
    }
    return true;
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
      case Operator::integer_divide:
        if (operand == 0) site(expr.operands[i + 1]).fail("FOAR0001", "idiv cannot divide by zero");
        result = std::trunc(result / operand) + 0.0;
        if (!std::isfinite(result)) site(expr).fail("FOAR0002", "idiv gives no whole number here; use div");
        break;
      default: result = std::fmod(result, operand);
    }
  }
  return result;
}

bool Evaluator::contains_text(const Expr& expr, const Context& context) {
  const Expr& searched = expr.operands[0];
  if (searched.type == Type::nodes) {
    return !visit_nodes(searched, context, Order::any, [&](DocumentView& view, NodeRef node) {
      return !full_text(expr, view.corpus(), context).matches(view, node);
    });
  }
  std::string buffer;
  for (ItemStream all = results(searched, context); const Item* item = all.next();) {
    const bool matches = item->is_node()
                             ? full_text(expr, item->view->corpus(), context).matches(*item->view, item->node)
                             : full_text(expr, *corpus_, context).matches(string_of(*item, buffer));
    if (matches) return true;
  }
  return false;
}

}  // namespace xylem::reader::xpath
