// Stores a whole new revision of a document as what changed in it.
#pragma once

#include "pipeline/edit/revision.h"

namespace xylem::pipeline {

/// Whether a stored version has exactly these tokens.
bool same_tokens(DocumentView& view, TokenSequence& tokens);

/// How an element is known to be one that the document has.
enum class Matching {
  by_likeness,  ///< see alignment.h
  by_label,     ///< the tokens are those of an earlier version, with its steps
};

/// Ends `revision` with `tokens` as the document. Elements that stayed under their parent and in their order
/// keep their labels; the steps in `tokens` are set to match.
void revise(Revision& revision, TokenBuffer& tokens, Matching matching = Matching::by_likeness);

}  // namespace xylem::pipeline
