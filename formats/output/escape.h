// Text stays text: whatever bytes come in, what goes out is UTF-8 that drives no terminal and ends no row.
// A control character here is one of C0, DEL and C1, or the line or paragraph separator.
#pragma once

#include <string>
#include <string_view>

namespace xylem::formats {

/// Writes each byte of a control character, and each that is not UTF-8, as `\xNN`. A backslash stays, unless
/// it would read as the start of such an escape. `unescape_name` gives exactly `name` again.
std::string escape_name(std::string_view name);
std::string unescape_name(std::string_view escaped);

/// Text for people to read: control characters and stray bytes become `\xNN`. With `keep_newlines`, line
/// feeds and tabs stay; without, they become `\n` and `\t`. A carriage return becomes `\r`. Backslashes stay,
/// so a result of `escape_name` passes unchanged.
std::string terminal_safe(std::string_view text, bool keep_newlines = false);
void append_terminal_safe(std::string& out, std::string_view text, bool keep_newlines);

/// As character data, or as it may stand between double quotes.
std::string escape_xml(std::string_view text, bool in_attribute = false);

/// Appends `text` with only its stray bytes written as `\xNN`.
void append_valid_utf8(std::string& out, std::string_view text);

/// Appends `text` in quotes. A stray byte becomes the four characters `\xNN`, as in a name.
void append_json_string(std::string& out, std::string_view text);

}  // namespace xylem::formats
