// bzip2 on several threads, a block for each.
#pragma once

#include <memory>
#include <string>

#include "formats/input/stream.h"

namespace xylem::formats {

/// Gives the bytes and the error that one thread would. Errors are placed in `file_name`.
std::unique_ptr<ByteStream> decompress_bzip2_in_parallel(SeekableBytes& file, std::string file_name,
                                                         unsigned threads);

}  // namespace xylem::formats
