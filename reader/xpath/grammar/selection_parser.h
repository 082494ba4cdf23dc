// The grammar of what follows `contains text`, from XQuery and XPath Full Text.
#pragma once

#include <functional>
#include <string>

#include "reader/xpath/grammar/lexer.h"

namespace xylem::reader::xpath {

/// The parts of a selection that are expressions.
struct SelectionOperands {
  /// Takes a literal, a number or a variable whose value is known, and gives its string.
  std::function<std::string()> constant;

  /// Takes a literal, a variable or an expression in braces, and sets `strings` or `computed`.
  std::function<void(Selection&)> words;
};

Selection parse_selection(Lexer& in, const SelectionOperands& operands);

}  // namespace xylem::reader::xpath
