// Paths, and the other expressions that change the context: `!` and predicates.
#include <utility>

#include "reader/xpath/grammar/grammar.h"

namespace xylem::reader::xpath {

using Kind = Expr::Kind;

Expr Grammar::map() {
  Expr expr = path();
  for (Lexer::Nesting nesting(in_); in_.accept("!");) {
    nesting.deepen();
    const ItemTypes outer = std::exchange(focus_, expr.item_types());
    Expr each = path();
    focus_ = outer;
    const ItemTypes items = each.item_types();
    expr = pair_of(std::move(expr), std::move(each), Kind::map, items);
  }
  return expr;
}

bool Grammar::at_axis_step() const {
  const Lexeme &next = in_.peek(), &after = in_.peek(1);
  if (next.kind != Lexeme::Kind::name) return next.is("@") || next.is("..");
  if (after.is("(")) return at_kind_test();
  return !after.is("{");
}

bool Grammar::step_follows_slash() const {
  const Lexeme& next = in_.peek(1);
  if (next.is("contains") && in_.peek(2).is("text")) return false;
  if (next.kind == Lexeme::Kind::symbol) return next.is("@") || next.is(".") || next.is("..") || next.is("(");
  return next.kind != Lexeme::Kind::end;
}

/// Axis steps in a row make one location path, which is the unit of planning.
void Grammar::add_step(Expr& path, LocationStep step, Lexer::Nesting& nesting) const {
  if (path.kind == Kind::step && path.operands[1].is_relative_path()) {
    path.operands[1].span.end = step.span.end;
    path.operands[1].steps.push_back(std::move(step));
    return;
  }
  require_nodes(path, "XPTY0019", "a path goes on from");
  if (path.type == Type::nodes) {
    if (path.kind != Kind::path) path = around(std::move(path), Kind::path, Type::nodes);
    path.steps.push_back(std::move(step));
    return;
  }
  nesting.deepen();
  Expr rest = context_node(step.span);
  rest.steps.push_back(std::move(step));
  path = pair_of(std::move(path), std::move(rest), Kind::step, ItemTypes{ItemType::node});
}

Expr Grammar::path() {
  const size_t begin = in_.here();
  const auto at_slash = [&] { return in_.peek().is("/") || in_.peek().is("//"); };
  Lexer::Nesting nesting(in_);
  Expr expr = context_node({begin, begin});
  if (at_slash()) {
    expr.absolute = true;
    if (in_.peek().is("/") && !step_follows_slash()) {
      expr.span = in_.take().span;
      return expr;
    }
  } else if (at_axis_step() || (in_.peek().is(".") && focus_.is_only(ItemType::node))) {
    expr = context_item(expr.span);
    require_nodes(expr, "XPTY0020", "the context here is a value, but a path starts from");
    add_step(expr, axis_step(), nesting);
  } else {
    expr = filter();
  }
  while (at_slash()) {
    const Lexeme& slash = in_.take();
    if (slash.is("//")) add_step(expr, {.axis = Axis::descendant_or_self, .span = slash.span}, nesting);
    if (at_axis_step() || in_.peek().is(".")) {
      add_step(expr, axis_step(), nesting);
    } else {
      require_nodes(expr, "XPTY0019", "a path goes on from");
      nesting.deepen();
      expr.span = {begin, expr.steps.empty() && expr.absolute ? slash.span.end : slash.span.begin};
      const ItemTypes outer = std::exchange(focus_, {ItemType::node});
      Expr each = filter();
      focus_ = outer;
      const ItemTypes items = each.item_types();
      expr = pair_of(std::move(expr), std::move(each), Kind::step, items);
    }
    expr.span = in_.since(begin);
  }
  expr.span = in_.since(begin);
  return expr;
}

LocationStep Grammar::axis_step() {
  const size_t begin = in_.here();
  LocationStep step;
  if (in_.peek().is(".") || in_.peek().is("..")) {
    step.axis = in_.take().is(".") ? Axis::self : Axis::parent;
  } else {
    step.axis = axis();
    node_test(step);
  }
  while (in_.peek().is("[")) step.predicates.push_back(predicate({ItemType::node}));
  step.span = in_.since(begin);
  return step;
}

Expr Grammar::predicate(ItemTypes focus) {
  in_.expect("[");
  const ItemTypes outer = std::exchange(focus_, focus);
  Expr expr = nested();
  focus_ = outer;
  in_.expect("]");
  return expr;
}

Expr Grammar::filter() {
  const size_t begin = in_.here();
  Expr expr = primary();
  expr.span = in_.since(begin);
  // At the top of a query, each of these wraps the stream of the one before.
  for (Lexer::Nesting nesting(in_); in_.peek().is("["); nesting.deepen()) {
    const size_t references = variable_references_;
    Expr condition = predicate(expr.item_types());
    // With variables it is likely to be asked of the same nodes again, which a filter of items can keep.
    if (expr.type != Type::nodes || references != variable_references_) {
      expr = item_filter(std::move(expr), std::move(condition));
    } else {
      if (expr.kind != Kind::filter) expr = around(std::move(expr), Kind::filter, Type::nodes);
      expr.operands.push_back(std::move(condition));
    }
    expr.span = in_.since(begin);
  }
  if (in_.peek().is("(") && expr.kind == Kind::variable)
    in_.unsupported(in_.here(), "calling a function item", "call the function by its name");
  return expr;
}

}  // namespace xylem::reader::xpath
