// From the columns that a configuration or a caller declares to those that an index stores.
#pragma once

#include <vector>

#include "formats/config/config.h"
#include "indexfmt/columns/column.h"
#include "xylem/writer.h"

namespace xylem::pipeline {

// Both throw ErrorCode::usage, or ErrorCode::syntax for a column's XPath.

/// Adds those of `config`, but for those that `earlier` declared in the same way. So an update with the same
/// preset does not undo what `change_columns` did.
void declare_columns(std::vector<indexfmt::Column>& columns, const formats::Config& config,
                     const formats::Config& earlier = {});

void change_columns(std::vector<indexfmt::Column>& columns, const ColumnChanges& changes);

}  // namespace xylem::pipeline
