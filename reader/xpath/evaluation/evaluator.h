// Gives the values of expressions. Its methods are spread by topic: evaluator.cpp has the operators and
// conversions, steps.cpp the paths and predicates, comparison.cpp and functions.cpp the rest.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "reader/xpath/evaluation/pool.h"
#include "reader/xpath/evaluation/step_walker.h"
#include "reader/xpath/full_text/full_text.h"
#include "reader/xpath/planning/value_index.h"

namespace xylem::reader::xpath {

struct Context {
  DocumentView* view = nullptr;  ///< null at the top of a query, where `/` is every document
  NodeRef node;
  uint64_t position = 1;
  uint64_t size = 1;
};

using VisitLocated = FunctionRef<bool(DocumentView&, NodeRef)>;

/// The string is valid until the next read of bytes.
using VisitString = FunctionRef<bool(std::string_view)>;

/// Where node-sets come from at the top of a query.
class EveryDocument {
 public:
  virtual ~EveryDocument() = default;
  virtual bool visit(const Expr& nodes, VisitLocated visit) = 0;
  virtual uint64_t count(const Expr& nodes) = 0;
};

/// Belongs to one corpus and its thread.
class Evaluator {
 public:
  Evaluator(const Query& query, std::shared_ptr<Corpus> corpus, Mode mode, EveryDocument* top = nullptr);

  Corpus& corpus() const { return *corpus_; }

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

  enum class Order : uint8_t { document, any };
  bool visit_nodes(const Expr& expr, const Context& context, Order order, VisitLocated visit);

  bool holds(const Expr& predicate, const Context& context);

  // Within one document.
  void select(const Expr& expr, const Context& context, NodeSet& out);
  void follow(std::span<const LocationStep> steps, DocumentView& view, NodeSet& nodes);
  void filter(std::span<const Expr> predicates, DocumentView& view, NodeSet& nodes);

  /// The last position at which a predicate can hold. `context` says only in which document.
  uint64_t last_position(const Expr& predicate, const Context& context);

  /// Tells it that a step's nodes matter only if they are elements of these paths.
  void narrow(const LocationStep& step, const PathSet& paths);

  StepWalker& walker(const LocationStep& step);
  FullText& full_text(const Expr& contains_text, Corpus& corpus);

 private:
  /// What comparisons need to know of a sequence.
  struct Values {
    bool empty = true;
    std::string first;
    std::unordered_set<std::string> others;
    double least = 0;
    double most = 0;
  };

  /// The value of a hoisted expression.
  struct Hoisted {
    uint64_t view_serial = 0;
    NodeSet nodes;
    std::optional<bool> boolean;
    std::optional<double> number;
    std::optional<std::string> string;
    std::optional<Values> values;
  };

  /// What is kept for one part of the query.
  struct Memo {
    std::unique_ptr<StepWalker> walker;
    std::unique_ptr<Hoisted> hoisted;
    std::unique_ptr<FullText> full_text;
    std::unique_ptr<Regex> regex;
    std::optional<std::unique_ptr<ValueTest>> value_test;
  };

  // evaluator.cpp
  Hoisted& hoisted(const Expr& expr, const Context& context);
  double arithmetic(const Expr& expr, const Context& context);
  bool contains_text(const Expr& expr, const Context& context);
  std::string_view kept_string(const Expr& expr, const Context& context, std::string& buffer);

  // steps.cpp
  bool visit_path(const Expr& path, size_t steps, const Context& context, Order order, VisitNode visit);
  void start_of(const Expr& path, const Context& context, NodeSet& out);
  bool all_hold(std::span<const Expr> predicates, DocumentView& view, NodeRef node);
  void take_positional(const LocationStep& step, DocumentView& view, NodeRef from, NodeSet& out);
  uint64_t count(const Expr& expr, const Context& context);

  // comparison.cpp
  bool compare(const Expr& expr, const Context& context);
  std::optional<bool> ask_index(const Expr& expr, const Context& context);
  bool compare_with_scalar(const Expr& sequence, Operator op, const Expr& scalar, const Context& context);
  bool compare_sequences(const Expr& left, Operator op, const Expr& right, const Context& context);
  Values values_of(const Expr& sequence, const Context& context);
  double instant(const Expr& expr, const Context& context);

  // functions.cpp
  bool call_boolean(const Expr& call, const Context& context);
  double call_number(const Expr& call, const Context& context);
  std::string_view call_string(const Expr& call, const Context& context, std::string& buffer);
  bool test_strings(const Expr& call, const Context& context);
  double aggregate(const Expr& call, const Context& context);
  void name_of_first(const Expr& call, const Context& context, std::string& out);
  void transform(const Expr& call, const Context& context, std::string& out);
  void join(const Expr& call, const Context& context, std::string& out);
  void select_by_id(const Expr& call, const Context& context, NodeSet& out);
  void read_ids(DocumentView& view);

  std::shared_ptr<Corpus> corpus_;
  Mode mode_;
  EveryDocument* top_;
  std::vector<Memo> memos_;
  Pool<NodeSet> node_sets_;
  Pool<std::string> strings_;
  ViewPointer opened_;
  uint64_t ids_view_serial_ = 0;
  std::unordered_map<std::string, TokenIndex> ids_;
};

}  // namespace xylem::reader::xpath
