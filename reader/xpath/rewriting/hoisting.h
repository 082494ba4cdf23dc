// Marks the parts of a loop that do not depend on it, so that they are computed once. A loop is a `for`,
// `some` or `every`, or anything that is evaluated with each of some items as its context. A hoisted part
// stays in its place, and the evaluator keeps its last value; so it costs nothing if the loop never gets
// there.
#pragma once

#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// With `for_each_node`, the whole expression is the body of a loop over contexts.
/// REQUIRES: `root` is simplified.
void hoist(Expr& root, bool for_each_node);

}  // namespace xylem::reader::xpath
