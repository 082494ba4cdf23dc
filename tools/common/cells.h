// From the library's cells to those that are printed, and from what people type to a question's options. The
// command and the server share this, so both spell everything alike.
#pragma once

#include <string>
#include <string_view>

#include "formats/output/rows.h"
#include "xylem/rows.h"

namespace xylem::tools {

/// The result may borrow from `cell`.
formats::OutputCell printable(const Cell& cell, FieldType type, formats::RowFormat format);

/// As Question::set, but with `\xNN` in a document's name taken back.
void set_typed_option(Question& question, std::string_view name, const std::string& value);

// The cell of a field that is known to hold such a value.
inline const std::string& text_in(const Cell& cell) { return std::get<std::string>(cell); }
inline uint64_t count_in(const Cell& cell) { return static_cast<uint64_t>(std::get<int64_t>(cell)); }

}  // namespace xylem::tools
