// The tree of a parsed query, whose types are known (parser.h) and which never changes once it is rewritten.
// An Evaluator gives the value of any part of it. A PathPlan finds the nodes of a location path from the
// indexes, and a Collection strings documents and corpora together.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reader/xpath/syntax/item_types.h"
#include "reader/xpath/syntax/signatures.h"

namespace xylem::reader::xpath {

inline constexpr uint64_t kUnbounded = UINT64_MAX;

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
  integer_divide,
};

constexpr bool is_equality(Operator op) { return op == Operator::equal || op == Operator::not_equal; }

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

/// How `left` stands to `right`.
template <class T>
constexpr bool compare(const T& left, Operator op, const T& right) {
  switch (op) {
    case Operator::equal: return left == right;
    case Operator::not_equal: return left != right;
    case Operator::less: return left < right;
    case Operator::less_equal: return left <= right;
    case Operator::greater: return left > right;
    default: return left >= right;
  }
}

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

/// The number of a variable that the query binds. Of two that are in scope, the inner has the higher.
using VariableId = uint32_t;

/// A condition `key = value` in a list of predicates, where the key depends on the context alone and the
/// value on variables alone. If it is asked again and again of the same items, a table of their keys answers
/// it.
struct Join {
  size_t fixed = 0;  ///< the number of leading predicates that have no variables
  size_t predicate = 0;
  std::optional<size_t> conjunct;  ///< its place there, if that is an `and`
  size_t key = 0;                  ///< which of its operands
};

struct LocationStep {
  Axis axis = Axis::child;
  NodeTest test;
  std::vector<Expr> predicates;
  size_t first_positional = 0;  ///< the number of leading predicates that ask for no position
  uint32_t id = 0;              ///< below Query::ids
  Span span;
  std::optional<Join> join;
  size_t steps_to_join =
      0;  ///< if steps that go down and have no variables lead to a join: how many, with it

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
  std::optional<size_t> computed;  ///< the operand of `contains text` that gives the strings at run time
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
    contains_text,  ///< what is searched, any computed words, and `selection`
    union_,
    path,     ///< `steps` from the operand if there is one, else from the root or the context; `.` has none
    filter,   ///< the first operand, and predicates; only one unless the type is `nodes`
    hoisted,  ///< an operand whose value is kept for as long as what it depends on stays the same
    intersection,
    difference,
    step,  ///< `a/b`, where `a` is no node set or `b` is no axis step
    map,   ///< `a ! b`
    sequence,
    range,
    context_item,  ///< `.`, where it may be other than a node
    variable,
    for_,  ///< this and the next three bind `variable` to the first operand, or its items, in the second
    let,
    some,
    every,
    conditional,
    value_comparison,  ///< `eq` and its kin
    node_comparison,   ///< `is`, `<<` and `>>`, as equal, less and greater
    cast,
    castable,
  };

  Kind kind = Kind::constant;
  Type type = Type::string;
  ItemTypes may_hold;  ///< of Type::items
  uint32_t id = 0;     ///< below Query::ids
  Span span;
  std::vector<Expr> operands;
  std::vector<Operator> operators;
  Function function = Function::string;
  std::vector<LocationStep> steps;
  bool absolute = false;
  std::optional<Selection> selection;
  std::optional<Join> join;  ///< of a filter of items

  AtomicType target = AtomicType::string;  ///< of a cast, and of Type::date
  bool allows_empty = false;               ///< of a cast

  VariableId variable = 0;
  bool is_one_item = false;  ///< of a variable or `.`

  /// Of a hoisted path that begins by going up: the number of those steps. It is kept while they lead to the
  /// same nodes.
  size_t climb = 0;

  std::string text;
  double number = 0;
  bool truth = false;

  // What it depends on.
  bool uses_node = false;  ///< or item
  bool uses_item = false;  ///< a context that may be other than a node
  bool uses_position = false;
  bool uses_size = false;
  bool uses_root = false;             ///< what `/` is
  std::vector<VariableId> variables;  ///< those that are bound outside it, the innermost last

  bool is_constant() const { return kind == Kind::constant; }
  bool is_call(Function called) const { return kind == Kind::call && function == called; }
  bool is_set() const { return type == Type::nodes || type == Type::strings; }
  bool is_relative_path() const { return kind == Kind::path && !absolute && operands.empty(); }
  bool is_comparison() const { return kind == Kind::comparison || kind == Kind::value_comparison; }
  bool binds() const { return kind >= Kind::for_ && kind <= Kind::every; }
  bool is_context_free() const { return !uses_node && !uses_position && !uses_size; }

  /// Whether it has the same value in every context and document.
  bool is_universal() const { return is_context_free() && !uses_root; }

  /// Whether an operand is evaluated for each item of the first, with that as its context.
  bool gives_focus_to(size_t operand) const {
    return operand > 0 && (kind == Kind::filter || kind == Kind::step || kind == Kind::map);
  }

  /// Whether only the SequenceEvaluator can give its value.
  bool is_itemwise() const {
    if (type == Type::items) return true;
    return kind == Kind::call ? takes_items(function) : kind > Kind::hoisted && type != Type::nodes;
  }

  ItemTypes item_types() const {
    switch (type) {
      case Type::nodes: return {ItemType::node};
      case Type::strings: return {ItemType::untyped};
      case Type::boolean: return {ItemType::boolean};
      case Type::number: return {ItemType::number};
      case Type::string: return {ItemType::string};
      case Type::date: return {item_type_of(target)};
      default: return may_hold;
    }
  }
  bool may_be(ItemType item) const { return item_types().has(item); }
  bool yields_nodes() const { return item_types().is_only(ItemType::node); }

  /// As a predicate.
  bool is_positional() const { return may_be(ItemType::number) || uses_position || uses_size; }
};

inline bool LocationStep::is_positional() const { return first_positional < predicates.size(); }

struct Query {
  std::string text;
  Expr root;
  uint32_t ids = 0;
  std::vector<std::string> variable_names;  ///< by VariableId

  std::string_view spelling(Span span) const {
    return std::string_view(text).substr(span.begin, span.end - span.begin);
  }
};

}  // namespace xylem::reader::xpath
