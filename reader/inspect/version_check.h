// The part of `verify` that reads one version of a document.
#pragma once

#include "reader/view/corpus.h"

namespace xylem::reader {

enum class Reading {
  structure,   ///< where the source blocks are known to be sound
  everything,  ///< the bytes too
};

/// Throws ErrorCode::damaged unless the pieces of `view` agree with the tape and its tags balance. What it
/// shares with `sound`, the pieces of a version that passed, is not read again, so a history costs about what
/// it stores.
void check_view(DocumentView& view, std::span<const indexfmt::Piece> sound, Reading reading);

}  // namespace xylem::reader
