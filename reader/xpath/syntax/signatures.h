// The names and types of the functions.
#pragma once

#include <span>
#include <string_view>

#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

struct Signature {
  /// What the first argument must be.
  enum class Takes : uint8_t { anything, nodes, sequence };

  std::string_view name;
  Function function;
  Type result;
  size_t least_arguments;
  size_t most_arguments;
  Takes takes = Takes::anything;

  bool defaults_to_context() const { return least_arguments == 0 && most_arguments == 1; }
};

std::span<const Signature> signatures();

}  // namespace xylem::reader::xpath
