// The differences between two versions, as an XML patch.
#pragma once

#include <string>

#include "reader/view/corpus.h"

namespace xylem::reader {

/// An RFC 5261 patch, in the wrapper of RFC 7351, that turns one version of a document into the other.
std::string write_patch(DocumentView& old_view, DocumentView& new_view);

}  // namespace xylem::reader
