// The part of --explain that is about loops: what is computed once, and how joins were answered.
#pragma once

#include <map>
#include <string>

#include "reader/xpath/joins/join_table.h"

namespace xylem::reader::xpath {

/// A line for each loop, hoisted part and join, indented as they nest. `joins` is by the id of the
/// comparison.
std::string explain_loops(const Query& query, const std::map<uint32_t, JoinCounts>& joins);

}  // namespace xylem::reader::xpath
