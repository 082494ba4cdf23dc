// Tells a superscript that points to a note or a reference, as in cortisol¹², from one that is part of a
// unit or a symbol, as in m² and ¹³C. Markup does not tell, so the lengths do: units and symbols are short.
#pragma once

#include <string_view>

namespace xylem::indexfmt {

/// A number or a small letter, or a list or a range that begins with one.
bool looks_like_note_mark(std::string_view text);

/// Whether `mark` is no part of the word that `before` ends in.
/// REQUIRES: looks_like_note_mark(mark)
bool note_mark_hides_word(std::string_view before, std::string_view mark);

/// Whether the text after a mark begins with more letters than a symbol has.
bool begins_with_word(std::string_view text);

}  // namespace xylem::indexfmt
