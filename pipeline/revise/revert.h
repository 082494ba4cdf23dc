// Brings back what a document, or the whole index, once was. That is a new revision like any other: the past
// stays, and an element that comes back gets a new label, as its old one was retired.
#pragma once

#include <string>

#include "pipeline/commit/workspace.h"

namespace xylem::pipeline {

/// Makes a version even if the document is like that already. Throws ErrorCode::not_found.
void revert_document(Workspace& workspace, const std::string& name, uint64_t version);

/// Changes the documents that differ from those of `commit`, which the index has.
void revert_index(Workspace& workspace, CommitNumber commit);

}  // namespace xylem::pipeline
