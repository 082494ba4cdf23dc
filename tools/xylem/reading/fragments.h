#pragma once

#include "reader/view/document_view.h"

namespace xylem::tools {

/// Prints one JSON line for each element, in the form of formats/fragments.
void print_fragments(reader::DocumentView& view);

}  // namespace xylem::tools
