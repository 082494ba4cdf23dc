// Which elements and attributes an expression looks at, as far as the path summary tells.
#pragma once

#include "reader/xpath/planning/path_set.h"

namespace xylem::reader::xpath {

/// The paths of the nodes that `expr` gives, or computes its value from, when its context has one of the
/// paths of `context`. What its predicates look at is not among them.
PathSet paths_read(const PathSummary& summary, const Expr& expr, const PathSet& context);

/// The paths whose values the query compares with a date.
PathSet paths_compared_with_dates(const PathSummary& summary, const Query& query);

}  // namespace xylem::reader::xpath
