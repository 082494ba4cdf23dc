// Gives the values of expressions. This is the fast path, for node sets and single values: it passes nodes to
// visitors and allocates little. All else it hands to its SequenceEvaluator. Its methods are spread by topic:
// evaluator.cpp has the operators and conversions, steps.cpp the paths and predicates, and comparison.cpp,
// hoisted.cpp and functions.cpp the rest.
#pragma once

#include <list>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "reader/xpath/evaluation/hoisted.h"
#include "reader/xpath/evaluation/pool.h"
#include "reader/xpath/evaluation/sequence_evaluator.h"
#include "reader/xpath/full_text/full_text.h"
#include "reader/xpath/joins/joins.h"
#include "reader/xpath/planning/value_index.h"
#include "reader/xpath/regex/regex.h"
#include "reader/xpath/sequences/environment.h"
#include "reader/xpath/streaming/node_stream.h"
#include "reader/xpath/syntax/errors.h"

namespace xylem::reader::xpath {

/// Where node-sets come from at the top of a query.
class EveryDocument {
 public:
  virtual ~EveryDocument() = default;
  virtual StreamPointer stream(const Expr& nodes) = 0;
  virtual Evaluator& evaluator(size_t corpus) = 0;
  virtual Environment& environment() = 0;
};

/// Belongs to one corpus and its thread.
class Evaluator {
 public:
  /// Without `top`, every context must have a view. With it, this is its evaluator for the corpus `number`.
  Evaluator(const Query& query, std::shared_ptr<Corpus> corpus, Mode mode, EveryDocument* top = nullptr,
            size_t number = 0);
  Evaluator(const Evaluator&) = delete;

  Corpus& corpus() const { return *corpus_; }
  Mode mode() const { return mode_; }
  EveryDocument& top() const;
  Environment& environment() const { return *environment_; }
  SequenceEvaluator& sequences() { return sequences_; }
  Joins& joins() { return joins_; }
  const Joins& joins() const { return joins_; }
  Site site(const Expr& expr) const { return {query_.text, expr.span.begin}; }

  /// As Corpus::open, but the same view if it is asked for again, so that what was hoisted stays valid.
  const ViewPointer& open(DocumentId id);

  /// The value, converted as by the functions of these names. A string lies in `buffer`, in the query, or in
  /// bytes that the next read replaces.
  bool boolean(const Expr& expr, const Context& context);
  double number(const Expr& expr, const Context& context);
  std::string_view string(const Expr& expr, const Context& context, std::string& buffer);

  /// Of a sequence, each item's string; of anything else, its one. A string may be cut after more than
  /// `enough` bytes.
  bool visit_strings(const Expr& expr, const Context& context, VisitString visit, size_t enough = SIZE_MAX);

  ItemStream items(const Expr& expr, const Context& context) { return sequences_.items(expr, context); }

  /// The same for a whole query, in which a lone xs:date() gives its text, or '' if that is no date.
  ItemStream results(const Expr& expr, const Context& context);

  uint64_t count(const Expr& expr, const Context& context);

  enum class Order : uint8_t { document, any };
  bool visit_nodes(const Expr& expr, const Context& context, Order order, VisitLocated visit);

  bool holds(const Expr& predicate, const Context& context);

  // Within one document.
  void select(const Expr& expr, const Context& context, NodeSet& out);
  void follow(std::span<const LocationStep> steps, DocumentView& view, NodeSet& nodes);
  void filter(std::span<const Expr> predicates, DocumentView& view, NodeSet& nodes);

  /// Replaces `nodes` by what `each` selects from them.
  void apply(const Expr& each, DocumentView& view, NodeSet& nodes);

  /// The last position at which a predicate can hold. `context` says only in which document, if any.
  uint64_t last_position(const Expr& predicate, const Context& context);

  /// Tells it that a step's nodes matter only if they are elements of these paths.
  void narrow(const LocationStep& step, const PathSet& paths);

  StepWalker& walker(const LocationStep& step);
  FullText& full_text(const Expr& contains_text, Corpus& corpus, const Context& context);
  const Regex& regex(const Expr& call, std::string_view pattern, std::string_view flags);
  Hoisted& hoisted(const Expr& expr, const Context& context);

  /// For the planner: the values that an operand of a condition has now, as constants; null if they are many
  /// or of no use to an index. REQUIRES: operand.is_universal()
  const std::vector<Expr>* known_values(const Expr& condition, const Expr& operand);

  // Between items and documents.
  Item node_item(DocumentView& view, NodeRef node) const;
  void require_node(const Item& item, const Expr& source, std::string_view code) const;

  /// The evaluator that can take the item as a context.
  Evaluator& home_of(const Item& item) {
    return item.is_node() && top_ != nullptr ? top_->evaluator(item.corpus) : *this;
  }

  struct Located {
    Evaluator& evaluator;
    const Expr& expr;
    Context context;
  };

  /// For `$node/path`, that path with the node as its context, which puts it on the fast path. For anything
  /// else, the arguments.
  Located locate(const Expr& expr, const Context& context);

 private:
  struct KnownValues {
    const Expr* operand = nullptr;
    uint64_t stamp = 0;
    bool usable = false;
    std::vector<Expr> values;
  };

  /// What is kept for one part of the query.
  struct Memo {
    std::unique_ptr<StepWalker> walker;
    std::list<Hoisted> hoisted;
    std::unique_ptr<FullText> full_text;
    std::vector<std::vector<std::string>> words;  // that were computed for it
    std::unique_ptr<Regex> regex;
    std::unique_ptr<KnownValues> known;
    std::optional<std::unique_ptr<ValueTest>> value_test;
  };

  // hoisted.cpp
  Hoisted& climbed(const Expr& expr, const Hoisted::Inputs& inputs, const Context& context);
  const NodeSet& hoisted_nodes(const Expr& expr, const Context& context);

  // evaluator.cpp
  double arithmetic(const Expr& expr, const Context& context);
  bool contains_text(const Expr& expr, const Context& context);
  std::string_view kept_string(const Expr& expr, const Context& context, std::string& buffer);

  // steps.cpp
  bool visit_path(const Expr& path, size_t steps, const Context& context, Order order, VisitNode visit);
  void start_of(const Expr& path, const Context& context, NodeSet& out);
  bool all_hold(std::span<const Expr> predicates, DocumentView& view, NodeRef node);
  void take_positional(const LocationStep& step, DocumentView& view, NodeRef from, NodeSet& out);

  // comparison.cpp
  bool general_comparison(const Expr& expr, const Context& context);
  std::optional<bool> ask_index(const Expr& expr, const Context& context);
  bool compare_with_scalar(const Expr& sequence, Operator op, const Expr& scalar, const Context& context);
  bool compare_sequences(const Expr& left, Operator op, const Expr& right, const Context& context);
  std::optional<bool> lone_boolean(const Expr& expr, const Context& context);
  bool compare_items(const Expr& left, Operator op, const Expr& right, const Context& context);
  ItemStream compared_items(const Expr& expr, const Context& context);
  void add_values(const Expr& sequence, const Context& context, ValueSet& out);
  double instant(const Expr& expr, const Context& context);

  // functions.cpp
  bool call_boolean(const Expr& call, const Context& context);
  double call_number(const Expr& call, const Context& context);
  std::string_view call_string(const Expr& call, const Context& context, std::string& buffer);
  bool has_language(const Expr& call, const Context& context);
  bool test_strings(const Expr& call, const Context& context);
  double aggregate(const Expr& call, const Context& context);
  void name_of_first(const Expr& call, const Context& context, std::string& out);
  void transform(const Expr& call, const Context& context, std::string& out);
  void join(const Expr& call, const Context& context, std::string& out);
  void select_by_id(const Expr& call, const Context& context, NodeSet& out);
  void read_ids(DocumentView& view);

  const Query& query_;
  std::shared_ptr<Corpus> corpus_;
  Mode mode_;
  EveryDocument* top_;
  uint32_t number_;
  std::optional<Environment> own_environment_;
  Environment* environment_;
  SequenceEvaluator sequences_{*this};
  Joins joins_{*this};
  std::vector<Memo> memos_;
  Pool<NodeSet> node_sets_;
  Pool<std::string> strings_;
  ViewPointer opened_;
  uint64_t ids_view_serial_ = 0;
  std::unordered_map<std::string, TokenIndex> ids_;
};

}  // namespace xylem::reader::xpath
