// Cells as JSON text, for the fields that hold some and for the C interface.
#pragma once

#include <string>
#include <string_view>

#include "reader/view/document_view.h"
#include "xylem/rows.h"

namespace xylem::reader {

/// A byte that is not UTF-8 is written as one of `\udc80` to `\udcff`, as Python spells it in a file's name.
void append_json(std::string& out, std::string_view text);

/// A number that is not finite is written as `NaN`, `Infinity` or `-Infinity`, and no number as an integer.
void append_json(std::string& out, const Cell& cell, FieldType type);

/// An object with a member for each of an element's attributes.
std::string attributes_as_json(DocumentView& view, TokenIndex element);

}  // namespace xylem::reader
