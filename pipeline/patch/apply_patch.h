// Carries out an XML patch with an Editor.
#pragma once

#include <string>
#include <string_view>

#include "pipeline/commit/workspace.h"

namespace xylem::pipeline {

/// Applies the operations of an RFC 5261 patch in order, each to the result of the one before.
void apply_patch(Workspace& workspace, const std::string& document, std::string_view patch,
                 const std::string& patch_name);

}  // namespace xylem::pipeline
