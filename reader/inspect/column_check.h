// Checks that the stored columns hold what their XPath gives today.
#pragma once

#include "reader/inspect/findings.h"

namespace xylem::reader {

/// For every version up to `commit`. A wrong value is a problem, but damages no document, since it can be
/// computed again. REQUIRES: the documents are sound.
void check_columns(const std::shared_ptr<const Store>& store, CommitNumber commit, Findings& findings);

}  // namespace xylem::reader
