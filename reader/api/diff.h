// The differences between two versions, as the public interface gives them.
#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "reader/view/document_view.h"
#include "xylem/index.h"

namespace xylem::reader {

/// `to` is the newest version by default, and `from` the one before `to`, if there is one.
std::pair<ViewPointer, ViewPointer> open_versions(Corpus& corpus, std::string_view name,
                                                  std::optional<uint64_t> from, std::optional<uint64_t> to);

/// Snapshot::diff, for a caller that opens the versions in a Corpus of its own, so that it can cancel the
/// work.
std::vector<Change> changes_between(DocumentView& old_view, DocumentView& new_view);

}  // namespace xylem::reader
