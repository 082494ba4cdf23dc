// The expressions that bind variables: `for`, `let`, `some` and `every`. XQuery's further clauses are read
// too, but only to show how XPath says the same.
#include <fmt/core.h>

#include <utility>

#include "reader/xpath/grammar/grammar.h"

namespace xylem::reader::xpath {

using Kind = Expr::Kind;

/// `$name in source`, or `$name := source`.
struct Grammar::Clause {
  std::string_view keyword;
  std::string_view name;
  Expr source;
  VariableId variable = 0;
  bool follows_comma = false;
};

bool Grammar::at_binding() const {
  const Lexeme& next = in_.peek();
  return (next.is("for") || next.is("let") || next.is("some") || next.is("every")) &&
         in_.peek(1).kind == Lexeme::Kind::variable;
}

/// Makes a variable for `source`, or for each of its items, and gives a reference to it.
Expr Grammar::declare(std::string_view name, const Expr& source, bool whole_value) {
  Expr reference{.kind = Kind::variable,
                 .type = Type::items,
                 .may_hold = source.item_types(),
                 .variable = static_cast<VariableId>(variable_names_.size())};
  variable_names_.emplace_back(name);
  const bool is_scalar =
      source.type == Type::boolean || source.type == Type::number || source.type == Type::string;
  reference.is_one_item = !whole_value || is_scalar || source.is_one_item;
  if (!reference.is_one_item) return reference;
  if (reference.may_hold.is_only(ItemType::boolean)) reference.type = Type::boolean;
  if (reference.may_hold.is_only(ItemType::number)) reference.type = Type::number;
  if (reference.may_hold.is_only(ItemType::string)) reference.type = Type::string;
  return reference;
}

Expr Grammar::binding() {
  const size_t begin = in_.here();
  const bool quantifies = in_.peek().is("some") || in_.peek().is("every");
  Lexer::Nesting nesting(in_);
  std::vector<Clause> clauses;
  bool is_xquery = false;
  do {
    is_xquery = !clauses.empty();
    const std::string_view keyword = in_.take().text;
    bool follows_comma = false;
    do {
      nesting.deepen();
      if (in_.peek().kind != Lexeme::Kind::variable) in_.unexpected("a variable, such as $x");
      const std::string_view name = in_.take().text;
      if (in_.peek().is("at"))
        in_.unsupported(in_.here(), "XQuery's 'at'", "use position() after !, as in //l ! (position(), .)");
      in_.expect(keyword == "let" ? ":=" : "in");
      Expr source = single();
      in_scope_.push_back({name, declare(name, source, keyword == "let")});
      clauses.push_back({keyword, name, std::move(source), in_scope_.back().reference.variable,
                         std::exchange(follows_comma, true)});
    } while (in_.accept(","));
  } while (!quantifies && at_binding());
  if (in_.peek().is("group"))
    in_.unsupported(in_.here(), "XQuery's 'group by'", "use distinct-values() or --group-by");
  if (is_xquery || (!quantifies && (in_.peek().is("where") || in_.peek().is("order"))))
    refuse_xquery(begin, clauses);

  in_.expect(quantifies ? "satisfies" : "return");
  Expr expr = single();
  for (; !clauses.empty(); clauses.pop_back(), in_scope_.pop_back()) {
    Clause& clause = clauses.back();
    const ItemTypes items = expr.item_types();
    const Kind kind = quantifies ? (clause.keyword == "some" ? Kind::some : Kind::every)
                                 : (clause.keyword == "for" ? Kind::for_ : Kind::let);
    expr = pair_of(std::move(clause.source), std::move(expr), kind, items);
    if (quantifies) expr.type = Type::boolean;
    expr.variable = clause.variable;
    expr.span = in_.since(begin);
  }
  return expr;
}

/// `where` becomes an `if`. `order by` becomes a loop over the sorted keys, and a join of the items to them.
void Grammar::refuse_xquery(size_t begin, const std::vector<Clause>& clauses) {
  std::string loops;
  for (const Clause& clause : clauses) {
    if (clause.follows_comma) {
      loops += ",";
    } else {
      loops += fmt::format("{}{}", loops.empty() ? "" : " return ", clause.keyword);
    }
    loops += fmt::format(" ${} {} {}", clause.name, clause.keyword == "let" ? ":=" : "in",
                         in_.spelling(clause.source.span));
  }
  const auto take_operand = [&] {
    const size_t start = in_.here();
    single();
    return std::string(in_.spelling(in_.since(start)));
  };
  const bool has_clause = in_.peek().is("where") || in_.peek().is("order");
  const size_t at = has_clause ? in_.here() : begin;
  std::string_view what = "a row of 'for' and 'let' without 'return', as in XQuery,";
  std::string condition, keys;
  if (in_.accept("where")) {
    what = "XQuery's 'where'";
    condition = take_operand();
  }
  const auto where = [&](const std::string& result) {
    return condition.empty() ? result : fmt::format("if ({}) then {} else ()", condition, result);
  };
  if (in_.accept("order", "by")) {
    what = "XQuery's 'order by'";
    const std::string key = take_operand();
    keys = fmt::format("sort(distinct-values({} return {}))", loops, where(key));
    if (in_.accept("descending")) keys = fmt::format("reverse({})", keys);
    in_.accept("ascending");
    condition = fmt::format("{} = $key{}", key, condition.empty() ? "" : fmt::format(" and ({})", condition));
  }
  if (!in_.accept("return")) in_.unsupported(at, what, "use predicates, 'if' and sort(), or --sort");
  in_.unsupported(at, what,
                  fmt::format("write: {}{} return {}", keys.empty() ? "" : "for $key in " + keys + " return ",
                              loops, where(take_operand())));
}

}  // namespace xylem::reader::xpath
