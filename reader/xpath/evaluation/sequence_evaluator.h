// Gives the value of any expression as a stream of items. It stands on the Evaluator, to which it leaves node
// sets and the values of XPath 1.0, and which calls it for whatever `is_itemwise`. sequence_evaluator.cpp has
// the loops and the operators, and sequence_paths.cpp what gives items a context.
#pragma once

#include <optional>

#include "reader/xpath/evaluation/context.h"
#include "reader/xpath/sequences/held_sequence.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

class Evaluator;

/// A stream must end before the context's view and item do, and before a variable in the expression changes.
class SequenceEvaluator {
 public:
  explicit SequenceEvaluator(Evaluator& evaluator) : evaluator_(evaluator) {}

  ItemStream items(const Expr& expr, const Context& context);

  /// The first item, atomized: what XPath 1.0 makes of a sequence where one value is wanted.
  std::optional<Item> first_value(const Expr& expr, const Context& context);

  /// The effective boolean value; or as a predicate, in which a number is compared with the position.
  bool truth(const Expr& expr, const Context& context, bool as_predicate = false);

  uint64_t count(const Expr& expr, const Context& context);

  /// REQUIRES: expr.is_one_item
  const Item& one_item(const Expr& expr, const Context& context);

  /// Its items in document order, each once. Fails with the W3C's `code` if one is no node.
  ItemStream in_document_order(const Expr& expr, Context context, const char* code);

 private:
  struct Range {
    double first = 1;
    double last = 0;
  };

  /// A sequence that is kept elsewhere, and a number that changes when it does.
  struct Held {
    HeldSequence* sequence = nullptr;
    uint64_t stamp = 0;
  };

  // sequence_evaluator.cpp
  ItemStream plain_value(const Expr& expr, const Context& context);
  ItemStream concatenation(const Expr& expr, Context context);
  Range range_of(const Expr& expr, const Context& context);
  ItemStream numbers(Range range);
  ItemStream loop(const Expr& expr, Context context);
  ItemStream let(const Expr& expr, Context context);
  bool quantify(const Expr& expr, const Context& context);
  std::optional<Item> only_item(const Expr& operand, const Context& context);
  ItemStream compare_values(const Expr& expr, const Context& context);
  ItemStream compare_nodes(const Expr& expr, const Context& context);
  ItemStream cast_operand(const Expr& expr, const Context& context);
  bool is_castable(const Expr& expr, const Context& context);
  Held held(const Expr& expr, const Context& context);

  // sequence_paths.cpp
  ItemStream nodes_of_document(const Expr& expr, Context context);
  ItemStream nodes_of_corpora(const Expr& expr);
  ItemStream checked_nodes(const Expr& expr, Context context, const char* code);
  ItemStream normalized(ItemStream nodes);
  ItemStream all_operands(const Expr& expr, Context context);
  ItemStream set_operation(const Expr& expr, Context context);
  ItemStream sized(const Expr& base, const Expr& each, const Context& context,
                   std::optional<HeldSequence>& keeper, uint64_t& size);
  ItemStream map(const Expr& expr, Context context);
  ItemStream step(const Expr& expr, Context context);
  ItemStream axis_steps(const Expr& expr, Context context);
  ItemStream filter(const Expr& expr, const Context& context);
  ItemStream filter_each(const Expr& expr, Context context);
  ItemStream filter_rows(const Expr& expr, Context context, HeldSequence& base, std::vector<uint32_t> rows);

  Evaluator& evaluator_;
};

}  // namespace xylem::reader::xpath
