// Finds, for each element, the version that last changed its name, its attributes or its own text.
//
// It goes back through the versions. Only an element that owns a token of a delta can have changed there, so
// only those are compared, by their labels and by meaning, as `diff` does. It stops once all are accounted
// for.
#pragma once

#include <vector>

#include "reader/view/corpus.h"

namespace xylem::reader {

struct Blame {
  TokenIndex element = 0;
  indexfmt::CommitNumber commit = 0;
  uint64_t version = 0;
};

/// For the element `top` and all below it, in document order.
std::vector<Blame> blame(DocumentView& view, TokenIndex top);

}  // namespace xylem::reader
