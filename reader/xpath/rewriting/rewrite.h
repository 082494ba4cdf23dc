// Makes a parsed query ready to run, in three passes: it is simplified (simplify.h), what need not be
// computed again is hoisted (hoisting.h), and the joins are marked and the ids given out.
#pragma once

#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

enum class Purpose : uint8_t {
  run_once,
  run_for_each_node,
  reference,  ///< nothing is moved, hoisted or joined; it is there to test the others against
};

void rewrite(Query& query, Purpose purpose);

}  // namespace xylem::reader::xpath
