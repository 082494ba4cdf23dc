// Columns as people declare them.
#pragma once

#include <string>
#include <string_view>

#include "indexfmt/columns/column.h"
#include "xylem/error.h"

namespace xylem::reader {

// All throw ErrorCode::usage, or ErrorCode::syntax for the XPath.

/// `NAME[:TYPE]=XPATH`. The XPath is not looked at.
indexfmt::Column parse_column(std::string_view declaration);

/// An empty `type` is text.
indexfmt::Column make_column(std::string_view name, std::string_view type, std::string_view path);

/// Refuses what cannot be a column of an index: the name of a built-in field, or XPath that does not parse.
void check_index_column(const indexfmt::Column& column);

}  // namespace xylem::reader
