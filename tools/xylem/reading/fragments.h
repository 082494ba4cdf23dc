// A document as one JSON line for each element, which `xylem assemble` puts together again.
#pragma once

#include "xylem/index.h"

namespace xylem::tools {

void print_fragments(const Document& document);

}  // namespace xylem::tools
