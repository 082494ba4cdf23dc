// gzip, bzip2, xz and zstd, known by their first bytes. A file may hold several streams.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "formats/input/stream.h"

namespace xylem::formats {

/// The decompressed bytes of `input`, or null if it is not compressed. Errors are placed in `file_name`.
std::unique_ptr<ByteStream> decompress(PeekStream& input, const std::string& file_name);

/// The error for a container of the given format that does not end as it should.
InputError damaged_container(const std::string& file_name, std::string_view format, std::string_view detail);

}  // namespace xylem::formats
