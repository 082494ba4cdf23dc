// Finds the documents that pass filters, from the stored columns alone.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "reader/view/document_set.h"

namespace xylem::reader {

/// A bit for each document of the corpus; those of removed documents mean nothing. Each thread remembers its
/// last few answers, since the next search often has the same filters. Throws ErrorCode::usage. REQUIRES:
/// there is a filter.
std::shared_ptr<const DocumentBits> passing_documents(Corpus& corpus,
                                                      const std::vector<std::string>& filters);

}  // namespace xylem::reader
