// The functions that take or give any sequence. Each group has a file of its own, and call.cpp picks among
// them.
#pragma once

#include <optional>
#include <string>

#include "reader/xpath/evaluation/evaluator.h"

namespace xylem::reader::xpath {

/// One call in one context. An argument is evaluated when it is asked for. Where one value is wanted it is
/// converted as in XPath 1.0: the first item counts.
struct Call {
  Evaluator& evaluator;
  const Expr& expr;
  Context context;

  bool has(size_t argument) const { return argument < expr.operands.size(); }
  ItemStream items(size_t argument) const { return evaluator.items(expr.operands[argument], context); }
  double number(size_t argument) const { return evaluator.number(expr.operands[argument], context); }
  std::string string(size_t argument) const;
  std::optional<Item> value(size_t argument) const;

  MemoryBudget& budget() const { return evaluator.environment().budget(); }
  void poll() const { evaluator.corpus().poll(); }
  Site site() const { return evaluator.site(expr); }
  Site site(size_t argument) const { return evaluator.site(expr.operands[argument]); }
};

ItemStream call_on_items(const Call& call);

/// REQUIRES: the function is of that group in `Function`.
ItemStream call_on_sequence(const Call& call);
ItemStream call_on_text(const Call& call);
ItemStream call_on_nodes(const Call& call);
ItemStream call_on_numbers(const Call& call);

/// The sum of the first argument; 0 if it is empty.
double sum_of(const Call& call);

}  // namespace xylem::reader::xpath
