// The part of `verify` that needs only one segment.
#pragma once

#include "reader/inspect/findings.h"

namespace xylem::reader {

/// Checks all that one segment says about itself. False if it cannot even be opened.
bool check_segment(const Store& store, size_t index, Findings& findings);

}  // namespace xylem::reader
