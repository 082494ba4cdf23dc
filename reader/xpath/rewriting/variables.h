// Takes variables out of the way of the planner, which sees only paths and their predicates:
//
//     let $b := //book return $b[@year = 1999]                      //book[@year = 1999]
//     some $b in //book satisfies $b/@by = $a                       exists(//book[@by = $a])
//     for $b in //book return if ($b/@by = $a) then $b/t else ()    for $b in //book[@by = $a] return $b/t
#pragma once

#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// REQUIRES: `expr` is simplified. It stays so.
void remove_variables(Expr& expr);

}  // namespace xylem::reader::xpath
