// The one way in which a stored document changes: ranges of its tokens are replaced by others.
//
// A splice can also change what its neighbours hold: it may join or part words across inline tags, and give
// an element a value or take it away. So the tokens around it are analysed on both sides, and those that come
// out differently are replaced too. Only replaced tokens are written.
#pragma once

#include <span>

#include "pipeline/commit/workspace.h"

namespace xylem::pipeline {

struct TokenRange {
  TokenIndex begin = 0;
  TokenIndex end = 0;
};

/// The old tokens [begin, end) give way to the new tokens [first, last). Either range may be empty, and
/// neither need be balanced, but a tag that is replaced without its partner must be replaced by one on the
/// same level.
struct Splice {
  TokenIndex begin = 0;
  TokenIndex end = 0;
  uint64_t first = 0;
  uint64_t last = 0;
};

struct Spliced {
  indexfmt::Pieces pieces;
  uint64_t bytes_added = 0;
  uint64_t bytes_removed = 0;
};

/// Writes all of `tokens` as one stretch.
Extent write_stretch(Workspace& workspace, StretchKind kind, TokenSequence& tokens);

/// Writes the delta and its changes to the statistics. `old` is a view of `corpus`, or null if the document
/// is not there now.
/// REQUIRES: `splices` ascend, do not overlap, and lie within `old` and `tokens`.
Spliced apply_splices(Workspace& workspace, Corpus& corpus, DocumentId document, DocumentView* old,
                      std::span<const Splice> splices, TokenSequence& tokens);

}  // namespace xylem::pipeline
