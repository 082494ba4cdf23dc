// Advice for people on a query that probably does not say what they meant.
#pragma once

#include <string>
#include <vector>

#include "reader/search/query/search_plan.h"

namespace xylem::reader::search {

/// On fields that were taken as words, and on values that a range of dates cannot read.
std::vector<std::string> field_hints(const SearchPlan& plan, Lexicon& lexicon);

}  // namespace xylem::reader::search
