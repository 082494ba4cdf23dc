// zip, 7z and tar archives, read member by member through libarchive.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "formats/input/stream.h"

namespace xylem::formats {

enum class ArchiveFormat { zip, seven_zip, tar };

/// By the first bytes, as PeekStream shows them.
std::optional<ArchiveFormat> identify_archive(std::string_view head);

struct ArchiveOptions {
  uint64_t dictionary_bytes = UINT64_MAX;  ///< the limit for LZMA and PPMd
  std::filesystem::path spool_folder;      ///< a zip or 7z that cannot seek is copied here first
  std::string encoding;                    ///< that the user gave for the members' content, if any
};

/// As a stream, it gives the bytes of the current member.
class Archive : public ByteStream {
 public:
  /// Errors are placed in `file_name`. REQUIRES: nothing has been read from `input`.
  static std::unique_ptr<Archive> open(ArchiveFormat format, ByteStream& input, const std::string& file_name,
                                       const ArchiveOptions& options);

  struct Member {
    std::string path;        ///< without a leading `/` or `./`
    bool is_file = false;    ///< rather than a link or a device
    std::string same_as;     ///< of a hard link: the path of the earlier member that has its bytes
    uint64_t skip_cost = 0;  ///< the bytes that are unpacked even if it is passed over
  };

  /// Moves to the next member that is no folder. Returns nothing only once the archive has proved whole.
  virtual std::optional<Member> next() = 0;
};

}  // namespace xylem::formats
