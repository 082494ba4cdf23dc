// The operators, parsed by precedence climbing, so that a level of brackets takes few frames of the stack.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "reader/xpath/grammar/grammar.h"
#include "reader/xpath/grammar/selection_parser.h"

namespace xylem::reader::xpath {

using Kind = Expr::Kind;

const Grammar::Infix* Grammar::infix() const {
  using enum Operator;
  static constexpr auto kInfixes = std::to_array<Infix>({
      {"or", Precedence::disjunction, Kind::any},
      {"and", Precedence::conjunction, Kind::all},
      {"=", Precedence::equality, Kind::comparison, equal},
      {"!=", Precedence::equality, Kind::comparison, not_equal},
      {"eq", Precedence::equality, Kind::value_comparison, equal},
      {"ne", Precedence::equality, Kind::value_comparison, not_equal},
      {"lt", Precedence::equality, Kind::value_comparison, less},
      {"le", Precedence::equality, Kind::value_comparison, less_equal},
      {"gt", Precedence::equality, Kind::value_comparison, greater},
      {"ge", Precedence::equality, Kind::value_comparison, greater_equal},
      {"is", Precedence::equality, Kind::node_comparison, equal},
      {"<<", Precedence::equality, Kind::node_comparison, less},
      {">>", Precedence::equality, Kind::node_comparison, greater},
      {"<", Precedence::order, Kind::comparison, less},
      {"<=", Precedence::order, Kind::comparison, less_equal},
      {">", Precedence::order, Kind::comparison, greater},
      {">=", Precedence::order, Kind::comparison, greater_equal},
      {"contains", Precedence::contains_text, Kind::contains_text, {}, "text"},
      {"||", Precedence::concatenation, Kind::call},
      {"to", Precedence::range, Kind::range},
      {"+", Precedence::sum, Kind::arithmetic, add},
      {"-", Precedence::sum, Kind::arithmetic, subtract},
      {"*", Precedence::product, Kind::arithmetic, multiply},
      {"div", Precedence::product, Kind::arithmetic, divide},
      {"idiv", Precedence::product, Kind::arithmetic, integer_divide},
      {"mod", Precedence::product, Kind::arithmetic, modulo},
      {"|", Precedence::union_, Kind::union_},
      {"union", Precedence::union_, Kind::union_},
      {"intersect", Precedence::intersection, Kind::intersection},
      {"except", Precedence::intersection, Kind::difference},
      {"castable", Precedence::castable, Kind::castable, {}, "as"},
      {"cast", Precedence::cast, Kind::cast, {}, "as"},
      {"=>", Precedence::arrow, Kind::call},
  });
  const auto* found = std::ranges::find_if(kInfixes, [&](const Infix& infix) {
    return in_.peek().is(infix.word) && (infix.second_word.empty() || in_.peek(1).is(infix.second_word));
  });
  return found == kInfixes.end() ? nullptr : found;
}

/// An operand, and all the operators after it that bind at least as tightly as `loosest`.
Expr Grammar::operation(Precedence loosest) {
  Expr expr = unary();
  Lexer::Nesting nesting(in_);
  std::optional<Precedence> previous;
  for (const Infix* next = infix(); next != nullptr && next->precedence >= loosest; next = infix()) {
    const Precedence own = next->precedence;
    if (previous && own >= *previous) {
      const bool chains = own == Precedence::equality || own == Precedence::order ||
                          own == Precedence::intersection || own == Precedence::arrow;
      if (own > *previous || !chains)
        in_.fail(in_.here(),
                 fmt::format("'{}' cannot follow here; put brackets around its operand", next->word));
      nesting.deepen();
    }
    previous = own;
    expr = extended(std::move(expr), *next);
    expr.span = in_.since(expr.span.begin);
  }
  return expr;
}

Expr Grammar::extended(Expr first, const Infix& infix) {
  switch (infix.precedence) {
    case Precedence::equality:
    case Precedence::order:
    case Precedence::range:
    case Precedence::intersection: return binary(std::move(first), infix);
    case Precedence::contains_text: return contains_text(std::move(first));
    case Precedence::castable:
    case Precedence::cast: return cast(std::move(first), infix.kind);
    case Precedence::arrow: in_.take(); return call(std::move(first));
    default: return list(std::move(first), infix);
  }
}

/// Takes all operators of one precedence, so that a long row of them makes no deep tree.
Expr Grammar::list(Expr first, const Infix& infix) {
  const auto tighter = static_cast<Precedence>(static_cast<int>(infix.precedence) + 1);
  Expr expr =
      around(std::move(first), infix.kind, infix.kind == Kind::arithmetic ? Type::number : Type::boolean);
  for (const Infix* next = &infix; next != nullptr && next->precedence == infix.precedence;
       next = this->infix()) {
    in_.take();
    if (infix.kind == Kind::arithmetic) expr.operators.push_back(next->op);
    expr.operands.push_back(operation(tighter));
  }
  if (infix.kind == Kind::union_) type_set_operation(expr, infix.word);
  if (infix.precedence == Precedence::concatenation) {
    expr.type = Type::string;
    expr.function = Function::concat;
  }
  return expr;
}

Expr Grammar::binary(Expr first, const Infix& infix) {
  in_.take();
  Expr expr = around(std::move(first), infix.kind, Type::items);
  expr.operands.push_back(operation(static_cast<Precedence>(static_cast<int>(infix.precedence) + 1)));
  if (infix.precedence == Precedence::intersection) {
    type_set_operation(expr, infix.word);
  } else if (infix.kind == Kind::range) {
    expr.may_hold = {ItemType::number};
  } else {
    expr.operators = {infix.op};
    expr.may_hold = {ItemType::boolean};  // or nothing, if an operand is empty
  }
  if (infix.kind == Kind::comparison) {
    expr.type = Type::boolean;
    check_dates(expr.operands[0], expr.operands[1]);
    check_dates(expr.operands[1], expr.operands[0]);
  } else if (infix.kind == Kind::node_comparison) {
    for (const Expr& operand : expr.operands)
      require_nodes(operand, "XPTY0004", fmt::format("{} compares", infix.word));
  }
  return expr;
}

void Grammar::type_set_operation(Expr& expr, std::string_view word) const {
  expr.type = Type::nodes;
  expr.may_hold = {ItemType::node};
  const std::string user = fmt::format("{} {}", word, expr.kind == Kind::union_ ? "joins" : "takes");
  for (const Expr& operand : expr.operands) {
    require_nodes(operand, "XPTY0004", user);
    if (operand.type != Type::nodes) expr.type = Type::items;
  }
}

void Grammar::check_dates(const Expr& one, const Expr& other) const {
  if (one.type != Type::date) return;
  if (other.type == Type::number || other.type == Type::boolean) {
    in_.site(other.span.begin)
        .fail("XPTY0004", "a date can be compared only with a date, or with text that spells one");
  }
  if (other.is_constant()) date_of(other);
}

Expr Grammar::contains_text(Expr searched) {
  in_.accept("contains", "text");
  Expr expr = around(std::move(searched), Kind::contains_text, Type::boolean);
  const auto known = [&] {
    const size_t begin = in_.here();
    Expr given = value();
    if (!given.is_constant())
      in_.unsupported(begin, "a variable of the query in this place",
                      "write the value, or give it with --var");
    return std::move(given.text);
  };
  const auto words = [&](Selection& selection) {
    const bool braced = in_.accept("{");
    Expr given = braced ? nested() : value();
    if (braced) in_.expect("}");
    const auto parts = given.kind == Kind::sequence ? std::span(given.operands) : std::span(&given, 1);
    if (std::ranges::all_of(parts, &Expr::is_constant)) {
      for (Expr& part : parts) selection.strings.push_back(std::move(part.text));
    } else {
      selection.computed = expr.operands.size();
      expr.operands.push_back(std::move(given));
    }
  };
  expr.selection = parse_selection(in_, {known, words});
  return expr;
}

Expr Grammar::unary() {
  const size_t begin = in_.here();
  size_t minuses = 0;
  while (in_.peek().is("-") || in_.peek().is("+")) minuses += in_.take().is("-") ? 1 : 0;
  if (in_.here() == begin) return map();
  Expr expr = map();
  // As in XPath 1.0, a sign is that of a whole union.
  if (in_.peek().is("|")) expr = list(std::move(expr), *infix());
  // Two negations make a number of anything.
  for (size_t left = 2 - minuses % 2; left > 0; --left) {
    expr =
        expr.is_constant() ? constant(-expr.number) : around(std::move(expr), Kind::negation, Type::number);
    expr.span = in_.since(begin);
  }
  return expr;
}

}  // namespace xylem::reader::xpath
