// Rows as an Arrow C stream, which pyarrow, Polars and DuckDB read without copying.
#pragma once

#include <memory>
#include <mutex>

#include "reader/c/arrow_abi.h"
#include "xylem/rows.h"

namespace xylem::c {

/// The stream holds `turn` whenever it uses `rows`.
ArrowArrayStream make_arrow_stream(std::shared_ptr<Rows> rows, std::shared_ptr<std::mutex> turn);

}  // namespace xylem::c
