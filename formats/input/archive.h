// zip and tar archives, streamed through libarchive.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "formats/input/stream.h"

namespace xylem::formats {

/// As a stream, it gives the bytes of the current member.
class Archive : public ByteStream {
 public:
  /// Null if `input` is no archive. Errors are placed in `file_name`.
  static std::unique_ptr<Archive> open(PeekStream& input, const std::string& file_name);

  struct Member {
    std::string path;      ///< without a leading `/` or `./`
    bool is_file = false;  ///< rather than a link or a device
  };

  /// Moves to the next member that is no folder. Returns nothing only once the archive has proved whole.
  virtual std::optional<Member> next() = 0;
};

}  // namespace xylem::formats
