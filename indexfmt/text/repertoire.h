// Words follow Unicode 15.0, also where utf8proc knows a later version. So every build finds the same words,
// and can update the indexes of any other.
#pragma once

#include <string>

namespace xylem::indexfmt {

/// The version that words follow. It is earlier than 15.0 only if utf8proc's is.
std::string unicode_version();

/// Whether utf8proc knows the character, and that version does not. It then counts as unassigned.
bool is_too_new(char32_t c);

}  // namespace xylem::indexfmt
