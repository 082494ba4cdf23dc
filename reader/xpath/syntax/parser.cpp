#include "reader/xpath/syntax/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "indexfmt/text/markup.h"
#include "indexfmt/text/typed_value.h"
#include "reader/matching/edit_distance.h"
#include "reader/xpath/functions/strings.h"
#include "reader/xpath/grammar/lexer.h"
#include "reader/xpath/rewriting/rewrite.h"
#include "reader/xpath/grammar/selection_parser.h"
#include "reader/xpath/syntax/signatures.h"
#include "xylem/error.h"

namespace xylem::reader::xpath {
namespace {

using Kind = Expr::Kind;

template <class T, size_t kSize>
using Words = std::array<std::pair<std::string_view, T>, kSize>;

constexpr Words<Operator, 2> kEquality = {{{"=", Operator::equal}, {"!=", Operator::not_equal}}};
constexpr Words<Operator, 4> kOrder = {{{"<", Operator::less},
                                        {"<=", Operator::less_equal},
                                        {">", Operator::greater},
                                        {">=", Operator::greater_equal}}};
constexpr Words<Operator, 2> kAdditive = {{{"+", Operator::add}, {"-", Operator::subtract}}};
constexpr Words<Operator, 3> kMultiplicative = {
    {{"*", Operator::multiply}, {"div", Operator::divide}, {"mod", Operator::modulo}}};
constexpr Words<NodeTest::Kind, 4> kNodeTypes = {{{"node", NodeTest::Kind::node},
                                                  {"text", NodeTest::Kind::text},
                                                  {"comment", NodeTest::Kind::comment},
                                                  {"processing-instruction", NodeTest::Kind::instruction}}};
constexpr Words<Axis, 13> kAxes = {{{"self", Axis::self},
                                    {"child", Axis::child},
                                    {"descendant", Axis::descendant},
                                    {"descendant-or-self", Axis::descendant_or_self},
                                    {"attribute", Axis::attribute},
                                    {"namespace", Axis::namespace_},
                                    {"following-sibling", Axis::following_sibling},
                                    {"following", Axis::following},
                                    {"parent", Axis::parent},
                                    {"ancestor", Axis::ancestor},
                                    {"ancestor-or-self", Axis::ancestor_or_self},
                                    {"preceding-sibling", Axis::preceding_sibling},
                                    {"preceding", Axis::preceding}}};

template <class T, size_t kSize>
std::optional<T> meaning(const Lexeme& lexeme, const Words<T, kSize>& words) {
  for (const auto& [word, value] : words) {
    if (lexeme.is(word)) return value;
  }
  return std::nullopt;
}

Expr constant(const std::string& text) {
  return {.type = Type::string, .text = text, .number = indexfmt::parse_number(text), .truth = !text.empty()};
}

Expr constant(double number) {
  return {.type = Type::number,
          .text = indexfmt::format_number(number),
          .number = number,
          .truth = number != 0 && !std::isnan(number)};
}

Expr constant(bool truth) {
  return {
      .type = Type::boolean, .text = truth ? "true" : "false", .number = truth ? 1.0 : 0.0, .truth = truth};
}

/// An expression whose first operand is `first`.
Expr around(Expr first, Kind kind, Type type) {
  Expr outer{.kind = kind, .type = type, .span = first.span};
  outer.operands.push_back(std::move(first));
  return outer;
}

/// One method for each level of precedence, the loosest first.
class Parser {
 public:
  Parser(std::string_view text, const QueryOptions& options,
         const std::optional<std::string>& default_namespace)
      : in_(text, NestingLimit(options.nesting_limit)),
        options_(options),
        default_namespace_(default_namespace) {}

  Expr whole() {
    Expr expr = disjunction();
    if (in_.peek().kind != Lexeme::Kind::end) in_.unexpected("an operator or the end of the query");
    return expr;
  }

 private:
  using Level = Expr (Parser::*)();

  Expr nested() {
    Lexer::Nesting nesting(in_);
    nesting.deepen();
    return disjunction();
  }

  Expr disjunction() { return list("or", Kind::any, Type::boolean, &Parser::conjunction); }
  Expr conjunction() { return list("and", Kind::all, Type::boolean, &Parser::equality); }
  Expr equality() { return comparisons(kEquality, &Parser::order); }
  Expr order() { return comparisons(kOrder, &Parser::contains_text); }
  Expr sum() { return arithmetic(kAdditive, &Parser::product); }
  Expr product() { return arithmetic(kMultiplicative, &Parser::unary); }

  Expr ended(Expr expr) const {
    expr.span = in_.since(expr.span.begin);
    return expr;
  }

  Expr list(std::string_view separator, Kind kind, Type type, Level operand) {
    Expr expr = (this->*operand)();
    if (!in_.peek().is(separator)) return expr;
    expr = around(std::move(expr), kind, type);
    while (in_.accept(separator)) expr.operands.push_back((this->*operand)());
    return ended(std::move(expr));
  }

  template <size_t kSize>
  Expr comparisons(const Words<Operator, kSize>& operators, Level operand) {
    Expr expr = (this->*operand)();
    Lexer::Nesting nesting(in_);
    while (const std::optional<Operator> op = meaning(in_.peek(), operators)) {
      if (expr.kind == Kind::comparison) nesting.deepen();
      in_.take();
      expr = around(std::move(expr), Kind::comparison, Type::boolean);
      expr.operators = {*op};
      expr.operands.push_back((this->*operand)());
      expr.span = in_.since(expr.span.begin);
      check_dates(expr.operands[0], expr.operands[1]);
      check_dates(expr.operands[1], expr.operands[0]);
    }
    return expr;
  }

  void check_dates(const Expr& one, const Expr& other) const {
    if (one.type != Type::date) return;
    if (other.type == Type::number || other.type == Type::boolean) {
      in_.fail(other.span.begin, "a date can be compared only with a date, or with text that spells one");
    }
    if (other.is_constant()) date_of(other);
  }

  double date_of(const Expr& text) const {
    const std::optional<double> instant = indexfmt::parse_date(text.text);
    if (!instant) in_.fail(text.span.begin, "this is not a date; write 2020-01-31 or 2020-01-31T12:00:00Z");
    return *instant;
  }

  template <size_t kSize>
  Expr arithmetic(const Words<Operator, kSize>& operators, Level operand) {
    Expr expr = (this->*operand)();
    if (!meaning(in_.peek(), operators)) return expr;
    expr = around(std::move(expr), Kind::arithmetic, Type::number);
    while (const std::optional<Operator> op = meaning(in_.peek(), operators)) {
      in_.take();
      expr.operators.push_back(*op);
      expr.operands.push_back((this->*operand)());
    }
    return ended(std::move(expr));
  }

  Expr contains_text() {
    Expr expr = sum();
    if (!in_.accept("contains", "text")) return expr;
    expr = around(std::move(expr), Kind::contains_text, Type::boolean);
    expr.selection = parse_selection(in_, [this] { return value().text; });
    return ended(std::move(expr));
  }

  Expr unary() {
    const size_t begin = in_.here();
    size_t signs = 0;
    while (in_.accept("-")) ++signs;
    Expr expr = list("|", Kind::union_, Type::nodes, &Parser::path);
    if (expr.kind == Kind::union_) {
      for (const Expr& operand : expr.operands) require_nodes(operand, "| joins");
    }
    for (size_t left = signs == 0 ? 0 : 2 - signs % 2; left > 0; --left) {
      expr =
          expr.is_constant() ? constant(-expr.number) : around(std::move(expr), Kind::negation, Type::number);
      expr.span = in_.since(begin);
    }
    return expr;
  }

  void require_nodes(const Expr& expr, std::string_view user) const {
    if (expr.type != Type::nodes)
      in_.fail(expr.span.begin, fmt::format("{} nodes, and this gives none", user));
  }

  bool at_call() const {
    return in_.peek().kind == Lexeme::Kind::name && in_.peek(1).is("(") && !meaning(in_.peek(), kNodeTypes);
  }

  bool at_step() const {
    const Lexeme& next = in_.peek();
    return next.kind == Lexeme::Kind::name || next.is("@") || next.is(".") || next.is("..");
  }

  bool at_slash() const { return in_.peek().is("/") || in_.peek().is("//"); }

  Expr path() {
    Expr expr{.kind = Kind::path, .type = Type::nodes, .span = {in_.here(), 0}, .absolute = at_slash()};
    if (expr.absolute) {
      if (in_.peek().is("/") && !step_follows_slash()) {
        in_.take();
        return ended(std::move(expr));
      }
    } else if (at_step() && !at_call()) {
      refuse_binding();
      expr.steps.push_back(step());
    } else {
      Expr start = filter();
      if (!at_slash()) return start;
      require_nodes(start, "a path goes on from");
      expr.operands.push_back(std::move(start));
    }
    while (at_slash()) {
      const Lexeme& slash = in_.take();
      if (slash.is("//")) expr.steps.push_back({.axis = Axis::descendant_or_self, .span = slash.span});
      expr.steps.push_back(step());
    }
    return ended(std::move(expr));
  }

  bool step_follows_slash() const {
    const Lexeme& next = in_.peek(1);
    if (next.is("contains") && in_.peek(2).is("text")) return false;
    return next.kind == Lexeme::Kind::name || next.is("@") || next.is(".") || next.is("..") || next.is("(");
  }

  void refuse_binding() const {
    for (const std::string_view word : {"for", "let", "some", "every"}) {
      if (!in_.peek().is(word) || in_.peek(1).kind != Lexeme::Kind::variable) continue;
      in_.unsupported(in_.here(), fmt::format("an expression with '{}'", word), "use a path with predicates");
    }
  }

  LocationStep step() {
    const size_t begin = in_.here();
    if (at_call() || in_.peek().is("(")) {
      in_.unsupported(begin, "a function call or a bracket as a step",
                      "put the path inside the call, or join whole paths with |");
    }
    LocationStep step;
    if (in_.peek().is(".") || in_.peek().is("..")) {
      step.axis = in_.take().is(".") ? Axis::self : Axis::parent;
    } else {
      step.axis = axis();
      step.test = node_test(step.axis);
    }
    while (in_.peek().is("[")) step.predicates.push_back(predicate());
    step.span = in_.since(begin);
    return step;
  }

  Axis axis() {
    if (in_.accept("@")) return Axis::attribute;
    if (!in_.peek(1).is("::")) return Axis::child;
    const std::optional<Axis> named = meaning(in_.peek(), kAxes);
    if (!named) in_.unexpected("an axis, such as child, ancestor or following-sibling");
    in_.take();
    in_.take();
    return *named;
  }

  NodeTest node_test(Axis axis) {
    if (in_.peek().kind != Lexeme::Kind::name) in_.unexpected("a name, * or a test such as text()");
    const Lexeme& name = in_.take();
    if (!in_.accept("(")) return name_test(name, axis);
    const std::optional<NodeTest::Kind> kind = meaning(name, kNodeTypes);
    if (!kind)
      in_.unsupported(name.span.begin, fmt::format("the test {}()", name.text), "use a name, * or node()");
    NodeTest test{*kind};
    if (kind == NodeTest::Kind::instruction && in_.peek().kind == Lexeme::Kind::literal)
      test.local = in_.take().text;
    in_.expect(")");
    return test;
  }

  NodeTest name_test(const Lexeme& name, Axis axis) const {
    NodeTest test{NodeTest::Kind::name};
    const std::string prefix(indexfmt::prefix_of(name.text));
    if (const std::string_view local = indexfmt::local_part_of(name.text); local != "*") test.local = local;
    if (name.is("*") || prefix == "*") return test;
    const bool of_element = axis != Axis::attribute && axis != Axis::namespace_;
    const auto bound = options_.namespaces.find(prefix);
    if (prefix.empty() && of_element && (default_namespace_ || options_.strict_namespaces)) {
      test.uri = default_namespace_.value_or("");
    } else if (prefix.empty() || prefix == "xml" ||
               (bound == options_.namespaces.end() && !options_.strict_namespaces)) {
      test.prefix = prefix;
    } else if (bound != options_.namespaces.end()) {
      test.uri = bound->second;
    } else {
      in_.fail(name.span.begin,
               fmt::format("the prefix '{0}' is not bound; bind it, as with --ns {0}=URI", prefix));
    }
    return test;
  }

  Expr predicate() {
    in_.expect("[");
    Expr expr = nested();
    in_.expect("]");
    return expr;
  }

  Expr filter() {
    const size_t begin = in_.here();
    Expr expr = primary();
    expr.span = in_.since(begin);
    if (!in_.peek().is("[")) return expr;
    require_nodes(expr, "a predicate filters");
    expr = around(std::move(expr), Kind::filter, Type::nodes);
    // At the top of a query, each of these wraps the stream of the one before.
    for (Lexer::Nesting nesting(in_); in_.peek().is("["); nesting.deepen())
      expr.operands.push_back(predicate());
    return ended(std::move(expr));
  }

  Expr primary() {
    if (at_call()) return call();
    if (in_.peek().is("(") && in_.peek(1).is(")"))
      in_.unsupported(in_.here(), "the empty sequence", "use /..");
    if (!in_.accept("(")) return value();
    Expr expr = nested();
    in_.expect(")");
    return expr;
  }

  /// A literal, a number or a variable.
  Expr value() {
    switch (in_.peek().kind) {
      case Lexeme::Kind::literal: return constant(std::string(in_.take().text));
      case Lexeme::Kind::number: return constant(indexfmt::parse_number(in_.take().text));
      case Lexeme::Kind::variable: break;
      default: in_.unexpected("a path, a string, a number or a function call");
    }
    const Lexeme& name = in_.take();
    const auto bound = options_.variables.find(std::string(name.text));
    if (bound == options_.variables.end()) {
      in_.fail(name.span.begin,
               fmt::format("${0} has no value; give it one, as with --var {0}=VALUE", name.text));
    }
    return std::visit([](const auto& given) { return constant(given); }, bound->second);
  }

  const Signature& signature_of(const Lexeme& name) const {
    const std::string_view plain = name.text.substr(name.text.starts_with("fn:") ? 3 : 0);
    const auto found = std::ranges::find(signatures(), plain, &Signature::name);
    if (found != signatures().end()) return *found;
    if (name.is("if"))
      in_.unsupported(name.span.begin, "an expression with 'if'", "use a[test] | b[not(test)]");
    const auto distance = [&](const Signature& known) { return edit_distance(plain, known.name); };
    const Signature& nearest = *std::ranges::min_element(signatures(), {}, distance);
    in_.unsupported(name.span.begin, fmt::format("the function {}()", name.text),
                    distance(nearest) <= 2 ? fmt::format("did you mean {}()?", nearest.name)
                                           : "the manual's page on XPath lists those that are");
  }

  Expr call() {
    const Lexeme& name = in_.take();
    const Signature& signature = signature_of(name);
    Expr expr{
        .kind = Kind::call, .type = signature.result, .span = name.span, .function = signature.function};
    in_.expect("(");
    if (!in_.peek().is(")")) {
      do expr.operands.push_back(nested());
      while (in_.accept(","));
    }
    in_.expect(")");
    if (expr.operands.empty() && signature.defaults_to_context()) {
      expr.operands.push_back({.kind = Kind::path, .type = Type::nodes, .span = name.span});
    }
    check_arguments(expr, signature);
    if (expr.function == Function::matches) check_pattern(expr.operands);
    if (expr.function != Function::date || !expr.operands[0].is_constant()) return expr;
    const Expr& text = expr.operands[0];
    return {.type = Type::date, .text = text.text, .number = date_of(text), .truth = true};
  }

  void check_arguments(const Expr& call, const Signature& signature) const {
    const size_t given = call.operands.size();
    if (given < signature.least_arguments || given > signature.most_arguments) {
      const bool too_few = given < signature.least_arguments;
      const size_t bound = too_few ? signature.least_arguments : signature.most_arguments;
      const bool exact = signature.least_arguments == signature.most_arguments;
      in_.fail(call.span.begin, fmt::format("{}() takes {}{} argument{}, not {}", signature.name,
                                            exact ? "" : (too_few ? "at least " : "at most "), bound,
                                            bound == 1 ? "" : "s", given));
    }
    if (signature.takes == Signature::Takes::nodes ||
        (signature.takes == Signature::Takes::sequence && !call.operands[0].is_sequence())) {
      require_nodes(call.operands[0], fmt::format("{}() takes", signature.name));
    }
  }

  void check_pattern(const std::vector<Expr>& arguments) const {
    if (!arguments[1].is_constant() || !arguments.back().is_constant()) return;
    try {
      const Regex checked(arguments[1].text, arguments.size() > 2 ? arguments[2].text : "");
    } catch (const Error& error) {
      in_.fail(arguments[1].span.begin, error.what());
    }
  }

  Lexer in_;
  const QueryOptions& options_;
  const std::optional<std::string>& default_namespace_;
};

}  // namespace

Query parse(std::string_view text, const QueryOptions& options,
            const std::optional<std::string>& default_namespace) {
  Query query{std::string(text), Parser(text, options, default_namespace).whole()};
  rewrite(query);
  return query;
}

}  // namespace xylem::reader::xpath
