// What RFC 5261 forbids an operation to do to the node that it selects.
#pragma once

#include <string>
#include <string_view>

#include "formats/patch/patch.h"
#include "pipeline/edit/editor.h"

namespace xylem::pipeline {

/// Throws ErrorCode::bad_input. `error` is one of formats::patch_error.
[[noreturn]] void refuse_operation(std::string_view error, const std::string& problem);

/// Refuses an operation that breaks a rule.
void check_operation(Draft& draft, const EditTarget& target, const formats::PatchOperation& operation);

}  // namespace xylem::pipeline
