#pragma once

#include <vector>

#include "reader/view/document_view.h"
#include "xylem/index.h"

namespace xylem::reader {

/// Snapshot::diff, for a caller that opens the versions in a Corpus of its own, so that it can cancel the
/// work.
std::vector<Change> changes_between(DocumentView& old_view, DocumentView& new_view);

}  // namespace xylem::reader
