// XPath: a query is parsed into an immutable tree whose types are known (parser.h). An Evaluator gives the
// value of any part of it within one document. A PathPlan finds the nodes of a location path from the
// indexes, and a Collection strings documents and corpora together.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xylem::reader::xpath {

inline constexpr uint64_t kUnbounded = UINT64_MAX;

/// `strings` is what distinct-values() gives. A `date` is a number of seconds that remembers its spelling.
enum class Type : uint8_t { nodes, strings, boolean, number, string, date };

enum class Axis : uint8_t {
  self,
  child,
  descendant,
  descendant_or_self,
  attribute,
  namespace_,
  following_sibling,
  following,
  parent,
  ancestor,
  ancestor_or_self,
  preceding_sibling,
  preceding,
};

constexpr bool is_reverse(Axis axis) { return axis >= Axis::parent; }

/// Whether the axis stays within the subtree of its context.
constexpr bool is_downward(Axis axis) { return axis <= Axis::namespace_; }

enum class Operator : uint8_t {
  equal,
  not_equal,
  less,
  less_equal,
  greater,
  greater_equal,
  add,
  subtract,
  multiply,
  divide,
  modulo,
};

/// The comparison that holds when the operands change places.
constexpr Operator mirrored(Operator op) {
  switch (op) {
    case Operator::less: return Operator::greater;
    case Operator::less_equal: return Operator::greater_equal;
    case Operator::greater: return Operator::less;
    case Operator::greater_equal: return Operator::less_equal;
    default: return op;
  }
}

enum class Function : uint8_t {
  avg,
  boolean,
  ceiling,
  concat,
  contains,
  count,
  date,
  distinct_values,
  empty,
  ends_with,
  exists,
  false_,
  floor,
  id,
  lang,
  last,
  local_name,
  lower_case,
  matches,
  max,
  min,
  name,
  namespace_uri,
  normalize_space,
  not_,
  number,
  position,
  round,
  starts_with,
  string,
  string_join,
  string_length,
  substring,
  substring_after,
  substring_before,
  sum,
  translate,
  true_,
  upper_case,
};

struct NodeTest {
  enum class Kind : uint8_t { name, node, text, comment, instruction };

  Kind kind = Kind::node;
  // What is not set may be anything.
  std::optional<std::string> local;   ///< or the target of a processing instruction
  std::optional<std::string> prefix;  ///< as written
  std::optional<std::string> uri;
};

/// A stretch of the query's text, in bytes.
struct Span {
  size_t begin = 0;
  size_t end = 0;
};

struct Expr;

struct LocationStep {
  Axis axis = Axis::child;
  NodeTest test;
  std::vector<Expr> predicates;
  size_t first_positional = 0;  ///< the number of leading predicates that ask for no position
  uint32_t id = 0;              ///< below Query::ids
  Span span;

  bool is_positional() const;
};

struct CountRange {
  static constexpr int64_t kNone = int64_t{1} << 60;

  int64_t least = -kNone;
  int64_t most = kNone;

  bool contains(int64_t count) const { return count >= least && count <= most; }
};

/// What stands after `contains text`.
struct Selection {
  enum class Kind : uint8_t { words, all, any, none, filtered };
  enum class Mode : uint8_t { any, all, phrase, any_word, all_words };

  struct Options {
    std::optional<bool> wildcards;
    std::optional<bool> stemming;
    std::optional<std::string> language;
  };

  /// Conditions on where the matched words stand.
  struct Filter {
    bool ordered = false;
    bool at_start = false;
    bool at_end = false;
    bool entire = false;
    std::optional<CountRange> distance;
    uint64_t window = kUnbounded;
  };

  Kind kind = Kind::words;
  std::vector<Selection> operands;
  Filter filter;

  // Of Kind::words.
  std::vector<std::string> strings;
  Mode mode = Mode::any;
  std::optional<CountRange> occurs;
  Options options;
};

struct Expr {
  enum class Kind : uint8_t {
    constant,       ///< `text`, `number` and `truth` are its value as each type
    any,            ///< `or`
    all,            ///< `and`
    comparison,     ///< two operands and one operator
    arithmetic,     ///< an operator between each two operands, from left to right
    negation,       ///< unary minus
    call,           ///< an argument that defaults to the context node is filled in
    contains_text,  ///< one operand, and `selection`
    union_,
    path,     ///< `steps` from the operand if there is one, else from the root or the context; `.` has none
    filter,   ///< the first operand, and predicates
    hoisted,  ///< an operand in a predicate that has one value for a whole document
  };

  Kind kind = Kind::constant;
  Type type = Type::string;
  uint32_t id = 0;  ///< below Query::ids
  Span span;
  std::vector<Expr> operands;
  std::vector<Operator> operators;
  Function function = Function::string;
  std::vector<LocationStep> steps;
  bool absolute = false;
  std::optional<Selection> selection;

  std::string text;
  double number = 0;
  bool truth = false;

  // What of the context it depends on.
  bool uses_node = false;
  bool uses_position = false;
  bool uses_size = false;

  bool is_constant() const { return kind == Kind::constant; }
  bool is_call(Function called) const { return kind == Kind::call && function == called; }
  bool is_sequence() const { return type == Type::nodes || type == Type::strings; }
  bool is_relative_path() const { return kind == Kind::path && !absolute && operands.empty(); }
  bool is_context_free() const { return !uses_node && !uses_position && !uses_size; }

  /// As a predicate.
  bool is_positional() const { return type == Type::number || uses_position || uses_size; }
};

inline bool LocationStep::is_positional() const { return first_positional < predicates.size(); }

struct Query {
  std::string text;
  Expr root;
  uint32_t ids = 0;

  std::string_view spelling(Span span) const {
    return std::string_view(text).substr(span.begin, span.end - span.begin);
  }
};

}  // namespace xylem::reader::xpath
