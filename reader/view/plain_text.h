// Text as a reader would copy it. White space is collapsed, `skip` elements are left out, and a blank parts
// elements that do not stand in running text: <by><last>Lee</last><first>Ann</first></by> is "Lee Ann".
// As in the word rules, a `join` element makes one word of two halves, and a value of `html` gives its text.
#pragma once

#include <string>
#include <string_view>

#include "reader/view/nodes.h"

namespace xylem::reader {

/// Appends a node's plain text, with no blank at either end. Throws ErrorCode::limit past the corpus's limit
/// on text, or once `out` has more than `most_bytes`.
void append_plain_text(DocumentView& view, NodeRef node, std::string& out, size_t most_bytes = SIZE_MAX);

/// The same for text that is no node's.
void append_collapsed(std::string_view text, std::string& out);

}  // namespace xylem::reader
