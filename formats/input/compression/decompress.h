// gzip, bzip2, xz and zstd, known by their first bytes. A file may hold several streams, and zeros after
// each.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "formats/input/stream.h"

namespace xylem::formats {

struct DecompressOptions {
  uint64_t dictionary_bytes = UINT64_MAX;  ///< the limit for xz
  unsigned threads = 1;                    ///< for bzip2 that can seek
};

/// The decompressed bytes of `input`, or null if it is not compressed. Errors are placed in `file_name`.
/// REQUIRES: nothing has been read from `input`.
std::unique_ptr<ByteStream> decompress(PeekStream& input, const std::string& file_name,
                                       const DecompressOptions& options);

}  // namespace xylem::formats
