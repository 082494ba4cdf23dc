// Takes a file out of its containers, however they are stacked: compression, archives, compressed members.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "formats/input/archives/archive.h"
#include "formats/input/file_kind.h"
#include "formats/input/stream.h"

namespace xylem::formats {

struct UnpackOptions {
  NameFilter members{{}};
  uint64_t expansion = UINT64_MAX;        ///< the limit, in times the packed size
  std::function<uint64_t()> packed_size;  ///< as far as it is known yet
  unsigned threads = 1;     ///< with more than one, the file is decompressed ahead of its reader
  ArchiveOptions archives;  ///< its limit on dictionaries holds for compressed files too
  Warn warn;
};

struct Content {
  ByteStream& bytes;
  std::string member;    ///< its path in an archive, after those of any archives in between; else empty
  std::string location;  ///< for messages: `file`, or `file/member`
  bool is_compressed = false;
  size_t own_path_begin = 0;  ///< in `member`: of its path in the innermost archive
};

/// Calls `read` for the file's content, or for each chosen member of an archive: hard links last, and the
/// others in the archive's order. Returns the number of members that it passed over. Throws InputError for a
/// damaged container, or an archive with nothing to read.
uint64_t unpack(ByteStream& file, const std::string& file_name, const UnpackOptions& options,
                const std::function<void(const Content&)>& read);

}  // namespace xylem::formats
