// What to call a document in an index that has no column `title`.
#pragma once

#include <optional>
#include <string>

#include "reader/view/document_view.h"

namespace xylem::reader {

/// The text of the first element or attribute that is named like a title, if there is one near the start.
std::optional<std::string> guess_title(DocumentView& view);

}  // namespace xylem::reader
