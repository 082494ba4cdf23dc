#pragma once

#include <functional>
#include <string>

#include "reader/xpath/grammar/lexer.h"

namespace xylem::reader::xpath {

/// Parses what follows `contains text`. `value` takes a literal, a number or a variable and gives its string.
Selection parse_selection(Lexer& in, const std::function<std::string()>& value);

}  // namespace xylem::reader::xpath
