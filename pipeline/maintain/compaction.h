// Makes versions whole, as the policy says. That changes what reading them costs, never what is read.
#pragma once

#include "pipeline/commit/workspace.h"

namespace xylem::pipeline {

/// Under `full`: copies every version of the commit in the making.
void make_commit_whole(Workspace& workspace);

/// Whether whole copies that the policy no longer wants take enough space to pay for writing the index again.
bool has_much_garbage(Workspace& workspace);

/// Copies the versions that the policy wants whole, and rebases the deltas after them on the copies.
void make_versions_whole(Workspace& workspace);

/// That, and then merges the segments.
void compact_workspace(Workspace& workspace);

}  // namespace xylem::pipeline
