// Tells what a run of `xylem index` takes away: documents that it removes, and edits that it replaces.
#pragma once

#include <string>
#include <vector>

#include "xylem/writer.h"

namespace xylem::tools {

/// Names the first few of each.
void print_losses(const InputReport& report);

/// Makes the run without committing it, and names them all.
void print_planned_losses(const std::string& index, const std::vector<std::string>& inputs,
                          const Configuration& configuration, InputOptions input,
                          const WriterOptions& options);

/// Throws ErrorCode::bad_input if the run has left out all that it met.
void require_some_document(const InputReport& report);

}  // namespace xylem::tools
