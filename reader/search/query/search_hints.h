// Advice for people on a query that probably does not say what they meant.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "reader/search/query/search_plan.h"

namespace xylem::reader::search {

/// On fields that were taken as words, and on values that a range of dates cannot read. If the query finds
/// nothing, also on the words that the index lacks, with the nearest that it has. `finds_nothing` is asked
/// only if there is such a word.
std::vector<std::string> query_hints(const SearchPlan& plan, Lexicon& lexicon,
                                     const std::function<bool()>& finds_nothing);

}  // namespace xylem::reader::search
