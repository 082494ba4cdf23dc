// Stores a whole new revision of a document as what changed in it.
#pragma once

#include "pipeline/edit/revision.h"

namespace xylem::pipeline {

/// Whether a stored version has exactly these tokens.
bool same_tokens(DocumentView& view, TokenSequence& tokens);

/// Ends `revision` with `tokens` as the document. Elements that stayed under their parent and in their order
/// keep their labels; the steps in `tokens` are set to match.
void revise(Revision& revision, TokenBuffer& tokens);

}  // namespace xylem::pipeline
