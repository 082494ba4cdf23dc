// A recursive-descent parser for XPath 1.0 and our part of 3.1. It gives each expression its type, and
// refuses what cannot work. Each group of methods has a file of its own.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reader/xpath/grammar/lexer.h"
#include "reader/xpath/syntax/builders.h"
#include "xylem/query.h"

namespace xylem::reader::xpath {

class Grammar {
 public:
  Grammar(std::string_view text, const QueryOptions& options,
          const std::optional<std::string>& default_namespace);

  Query whole();

 private:
  /// The loosest first. As in XPath 1.0, `<` binds tighter than `=`, and both can be chained.
  enum class Precedence : uint8_t {
    disjunction,
    conjunction,
    equality,
    order,
    contains_text,
    concatenation,
    range,
    sum,
    product,
    union_,
    intersection,
    castable,
    cast,
    arrow,
  };

  /// An operator that follows its first operand.
  struct Infix {
    std::string_view word;
    Precedence precedence;
    Expr::Kind kind;
    Operator op = Operator::equal;
    std::string_view second_word;
  };

  struct Variable {
    std::string_view name;
    Expr reference;
  };

  struct Clause;

  // primaries.cpp
  Expr expression();
  Expr single();
  Expr nested();
  Expr conditional();
  Expr primary();
  Expr value();
  Expr context_item(Span span) const;
  void require_nodes(const Expr& expr, std::string_view code, std::string_view user) const;

  // operators.cpp
  const Infix* infix() const;
  Expr operation(Precedence loosest);
  Expr extended(Expr first, const Infix& infix);
  Expr list(Expr first, const Infix& infix);
  Expr binary(Expr first, const Infix& infix);
  void type_set_operation(Expr& expr, std::string_view word) const;
  void check_dates(const Expr& one, const Expr& other) const;
  Expr contains_text(Expr searched);
  Expr unary();

  // bindings.cpp
  bool at_binding() const;
  Expr binding();
  Expr declare(std::string_view name, const Expr& source, bool whole_value);
  [[noreturn]] void refuse_xquery(size_t begin, const std::vector<Clause>& clauses);

  // paths.cpp
  Expr map();
  Expr path();
  bool at_axis_step() const;
  bool step_follows_slash() const;
  void add_step(Expr& path, LocationStep step, Lexer::Nesting& nesting) const;
  LocationStep axis_step();
  Expr filter();
  Expr predicate(ItemTypes focus);

  // node_tests.cpp
  bool at_kind_test() const;
  Axis axis();
  void node_test(LocationStep& step);
  void kind_test(const Lexeme& name, LocationStep& step);
  NodeTest name_in_kind_test(Axis axis);
  NodeTest name_test(const Lexeme& name, Axis axis) const;

  // calls.cpp
  Expr call(std::optional<Expr> first_argument = std::nullopt);
  Expr cast(Expr operand, Expr::Kind kind);
  const Signature& signature_of(const Lexeme& name) const;
  void check_arity(const Expr& call, std::string_view name, size_t least, size_t most) const;
  void check_pattern(const Expr& call) const;
  Expr typed(Expr call, const Signature& signature);
  Expr date_constructor(Expr call) const;
  Expr id_in_document_of(Expr call);
  double date_of(const Expr& text) const;

  std::string_view text_;
  Lexer in_;
  const QueryOptions& options_;
  const std::optional<std::string>& default_namespace_;
  ItemTypes focus_{ItemType::node};  // what `.` may be here
  std::vector<Variable> in_scope_;
  std::vector<std::string> variable_names_;
  size_t variable_references_ = 0;
};

}  // namespace xylem::reader::xpath
