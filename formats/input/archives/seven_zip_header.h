// libarchive takes whatever memory a 7z archive asks for. This reads as much of the archive's header as tells
// how much that is (7zFormat.txt of the LZMA SDK).
#pragma once

#include <cstdint>
#include <string>

#include "formats/input/stream.h"

namespace xylem::formats {

/// Throws InputError if the header is missing or too large, or asks for a larger dictionary. Other faults are
/// left for libarchive to find.
void check_seven_zip_header(SeekableBytes& file, const std::string& file_name, uint64_t dictionary_bytes);

}  // namespace xylem::formats
