// Which of many documents can be among the first few when they are sorted by a stored column. It works on
// ordinals, so only those few need a sort key or a score.
#pragma once

#include <optional>

#include "reader/columns/stored_column.h"

namespace xylem::reader {

struct LeadingDocuments {
  DocumentBits before;  ///< fewer than are wanted
  DocumentBits tied;    ///< those that have the value of the last one wanted
};

/// Nothing if fewer than `wanted` have a value. REQUIRES: the column is no list, and the corpus sees the
/// documents.
std::optional<LeadingDocuments> leading_documents(Corpus& corpus, const indexfmt::Column& column,
                                                  bool descending, const DocumentBits& documents,
                                                  uint64_t wanted);

}  // namespace xylem::reader
