// Advice on a query that is valid but cannot find what its writer meant.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "indexfmt/path_summary.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// For each name in the query that none of the summaries has, a sentence with the nearest that one has.
std::vector<std::string> name_hints(const Query& query,
                                    std::span<const indexfmt::PathSummary* const> summaries);

}  // namespace xylem::reader::xpath
