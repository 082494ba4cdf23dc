// Text that is no date fails every comparison with one, so a query over such values finds too little without
// saying why. This looks for an example to show.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "reader/view/corpus.h"

namespace xylem::reader {

/// A sentence about a value of one of these elements or attributes that is neither blank nor a date. It
/// takes a bounded time: it tries the first few nodes of each path, and those that the value index lists as
/// text or as a number. So it can miss a long text that only a later element has.
std::optional<std::string> date_hint(Corpus& corpus, std::span<const PathId> paths);

}  // namespace xylem::reader
