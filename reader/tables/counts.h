// The rows that stand in place of a query's or a search's results: those of `facet` and of `group-by`.
#pragma once

#include <memory>

#include "reader/tables/result_reader.h"
#include "reader/tables/row_source.h"

namespace xylem::reader {

/// Whether the request asks for such rows. Throws ErrorCode::usage for options that cannot go with them.
bool asks_for_counts(const Request& request);

/// It reads the results with `result`, which the rows do not need. REQUIRES: its request asks for counts.
/// `roots`, if given, may tell the same results sooner: as documents of the one corpus, whose roots they are.
/// Beside columns and those of a node, a facet may be one of `fields`, whose cells are all text.
std::unique_ptr<CursorRows> count_results(ResultReader& result, const ResultProducer& produce,
                                          const std::function<std::optional<DocumentBits>()>& roots = {},
                                          std::vector<Field> fields = {});

/// `query`, which tells the rows of a batch apart.
Field query_id_field(const Request& request);

}  // namespace xylem::reader
