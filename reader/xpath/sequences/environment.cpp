#include "reader/xpath/sequences/environment.h"

#include <algorithm>

#include "reader/xpath/syntax/errors.h"

namespace xylem::reader::xpath {

bool Environment::can_share(const Expr& expr) const {
  constexpr uint64_t kMostSharedItems = 4096;
  const auto is_shareable = [&](VariableId variable) {
    const Binding& binding = bindings_[variable];
    if (binding.item != nullptr) return !binding.item->is_node();
    return binding.sequence->at(kMostSharedItems) == nullptr &&
           std::ranges::none_of(binding.sequence->all(), &Item::is_node);
  };
  try {
    return std::ranges::all_of(expr.variables, is_shareable);
  } catch (const Error& error) {
    if (!is_of_values(error)) throw;
    return false;
  }
}

}  // namespace xylem::reader::xpath
