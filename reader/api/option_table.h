// Every option of every question, defined once for the command, the server, C++, C and Python.
#pragma once

#include <string_view>
#include <vector>

#include "reader/questions/request.h"
#include "xylem/rows.h"

namespace xylem::reader {

std::vector<OptionInfo> options_of(std::string_view question);

/// Throws ErrorCode::usage unless `request.question` has the option and the value suits it. Where no question
/// is named yet, any question's option is taken.
void set_option(Request& request, std::string_view name, std::string_view value);

/// Whether an option does no more than set a member of SearchOptions, so that it works without rows.
bool is_search_option(std::string_view name);

}  // namespace xylem::reader
