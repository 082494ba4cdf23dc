// The outermost and the innermost parts of the grammar: sequences and `if`; literals, variables and brackets.
#include <fmt/core.h>

#include "indexfmt/text/typed_value.h"
#include "reader/xpath/grammar/grammar.h"

namespace xylem::reader::xpath {

using Kind = Expr::Kind;

Grammar::Grammar(std::string_view text, const QueryOptions& options,
                 const std::optional<std::string>& default_namespace)
    : text_(text),
      in_(text, NestingLimit(options.nesting_limit)),
      options_(options),
      default_namespace_(default_namespace) {}

Query Grammar::whole() {
  Expr root = expression();
  if (in_.peek().kind != Lexeme::Kind::end) in_.unexpected("an operator or the end of the query");
  return {.text = std::string(text_), .root = std::move(root), .variable_names = std::move(variable_names_)};
}

void Grammar::require_nodes(const Expr& expr, std::string_view code, std::string_view user) const {
  const bool is_always_empty = expr.item_types().is_within({});
  if (!expr.may_be(ItemType::node) && !is_always_empty)
    in_.site(expr.span.begin).fail(code, fmt::format("{} nodes, and this gives none", user));
}

Expr Grammar::expression() {
  Expr expr = single();
  if (!in_.peek().is(",")) return expr;
  expr = around(std::move(expr), Kind::sequence, Type::items);
  while (in_.accept(",")) expr.operands.push_back(single());
  for (const Expr& operand : expr.operands) expr.may_hold = expr.may_hold | operand.item_types();
  expr.span = in_.since(expr.span.begin);
  return expr;
}

/// An expression without a comma.
Expr Grammar::single() {
  if (at_binding()) return binding();
  if (in_.peek().is("if") && in_.peek(1).is("(")) return conditional();
  return operation(Precedence::disjunction);
}

Expr Grammar::nested() {
  Lexer::Nesting nesting(in_);
  nesting.deepen();
  return expression();
}

Expr Grammar::conditional() {
  Expr expr{.kind = Kind::conditional, .type = Type::items, .span = in_.take().span};
  Lexer::Nesting nesting(in_);
  nesting.deepen();
  in_.expect("(");
  expr.operands.push_back(expression());
  in_.expect(")");
  in_.expect("then");
  expr.operands.push_back(single());
  if (!in_.accept("else")) in_.unexpected("'else', which may be 'else ()'");
  expr.operands.push_back(single());
  expr.may_hold = expr.operands[1].item_types() | expr.operands[2].item_types();
  expr.span = in_.since(expr.span.begin);
  return expr;
}

Expr Grammar::context_item(Span span) const {
  if (focus_.is_only(ItemType::node)) return context_node(span);
  return {
      .kind = Kind::context_item, .type = Type::items, .may_hold = focus_, .span = span, .is_one_item = true};
}

Expr Grammar::primary() {
  const Lexeme& next = in_.peek();
  if (next.is("[") || (next.is("array") && in_.peek(1).is("{")))
    in_.unsupported(in_.here(), "an array", "use a sequence, such as (1, 2)");
  if (next.is("map") && in_.peek(1).is("{"))
    in_.unsupported(in_.here(), "a map", "look values up with a predicate, such as //entry[@key = $k]");
  if (next.is("<") && in_.peek(1).kind == Lexeme::Kind::name)
    in_.unsupported(in_.here(), "making elements, as XQuery does,", "join strings with ||");
  if (next.kind == Lexeme::Kind::name) return call();
  if (next.is(".")) return context_item(in_.take().span);
  if (in_.accept("(", ")")) return {.kind = Kind::sequence, .type = Type::items};
  if (!in_.accept("(")) return value();
  Expr expr = nested();
  in_.expect(")");
  return expr;
}

/// A literal, a number or a variable.
Expr Grammar::value() {
  switch (in_.peek().kind) {
    case Lexeme::Kind::literal: return constant(in_.take().unquoted());
    case Lexeme::Kind::number: return constant(indexfmt::parse_number(in_.take().text));
    case Lexeme::Kind::variable: break;
    default: in_.unexpected("a path, a string, a number or a function call");
  }
  const Lexeme& name = in_.take();
  for (auto variable = in_scope_.rbegin(); variable != in_scope_.rend(); ++variable) {
    if (variable->name != name.text) continue;
    ++variable_references_;
    Expr reference = variable->reference;
    reference.span = name.span;
    return reference;
  }
  const auto given = options_.variables.find(std::string(name.text));
  if (given == options_.variables.end()) {
    in_.site(name.span.begin)
        .fail("XPST0008", fmt::format("${0} has no value; give it one, as with --var {0}=VALUE", name.text));
  }
  return std::visit([](const auto& value) { return constant(value); }, given->second);
}

}  // namespace xylem::reader::xpath
