#pragma once

#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// Makes a parsed query ready to run: works out what each part depends on, shortens paths, hoists what need
/// not be computed for each node, and gives out the ids.
void rewrite(Query& query);

}  // namespace xylem::reader::xpath
