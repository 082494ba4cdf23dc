#pragma once

#include <string>
#include <string_view>

#include "formats/error.h"

namespace xylem::formats {

/// A whole small file as UTF-8 without a byte-order mark. The encoding is taken from a byte-order mark, the
/// look of UTF-16, or an XML or text declaration (which stays in the result), and is otherwise UTF-8.
/// Throws InputError with the place of a byte that is wrong for it.
std::string decode_file(std::string_view bytes, const std::string& file_name);

}  // namespace xylem::formats
