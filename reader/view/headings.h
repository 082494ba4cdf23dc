// The headings of a document's sections, told by their names and places, since there is no schema to ask.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reader/view/document_view.h"

namespace xylem::reader {

/// The heading with which an element begins, after its number if it has one: "SEC. 2. Definitions".
std::optional<std::string> heading_of(DocumentView& view, TokenIndex section);

/// The headings of a node and of the elements around it, outermost first. The root's is left out, as that is
/// the document's title.
std::vector<std::string> headings_around(DocumentView& view, TokenIndex node);

}  // namespace xylem::reader
