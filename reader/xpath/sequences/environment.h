// What one thread of a query shares among its evaluators: the values of the variables, and the memory budget.
#pragma once

#include <vector>

#include "reader/xpath/sequences/held_sequence.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// XPath has no recursion, so a variable has one value at a time and needs no stack.
class Environment {
 public:
  /// It points into the loop or the `let` that made it.
  struct Binding {
    const Item* item = nullptr;
    HeldSequence* sequence = nullptr;  ///< if there is no `item`
    uint64_t stamp = 0;
  };

  explicit Environment(const Query& query) : bindings_(query.variable_names.size()) {}

  void bind(VariableId variable, const Item& item) { bindings_[variable] = {&item, nullptr, new_stamp()}; }
  void bind(VariableId variable, HeldSequence& value) {
    bindings_[variable] = {nullptr, &value, new_stamp()};
  }

  /// A stream that is resumed calls this, as the evaluator of another corpus may have run the same loop
  /// meanwhile.
  void restore(VariableId variable, const Binding& binding) { bindings_[variable] = binding; }

  const Binding& operator[](VariableId variable) const { return bindings_[variable]; }

  /// A number that changes whenever a variable of `expr` may have. That of the innermost is enough, as it is
  /// bound anew after any that is further out.
  uint64_t stamp_of(const Expr& expr) const {
    return expr.variables.empty() ? 0 : bindings_[expr.variables.back()].stamp;
  }

  uint64_t new_stamp() { return ++clock_; }

  /// Whether the variables of `expr` are a few values. Nodes belong to the thread that found them.
  bool can_share(const Expr& expr) const;

  /// Takes the variables of another thread, which keeps them as they are for as long as this one works.
  void share(const Environment& other) {
    bindings_ = other.bindings_;
    clock_ = other.clock_;
  }

  MemoryBudget& budget() { return budget_; }

 private:
  std::vector<Binding> bindings_;
  uint64_t clock_ = 0;
  MemoryBudget budget_;
};

}  // namespace xylem::reader::xpath
