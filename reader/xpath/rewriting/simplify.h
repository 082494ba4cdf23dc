// Puts an expression into the form that the planner and the fast path know, and notes what each part depends
// on.
#pragma once

#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// It may be run again after a change.
void simplify(Expr& expr);

}  // namespace xylem::reader::xpath
