#include "formats/input/archives/archive.h"

#include "formats/input/archives/archive_reader.h"

namespace xylem::formats {

std::optional<ArchiveFormat> identify_archive(std::string_view head) {
  // The last is the mark of a split archive that came to need only one part.
  for (const std::string_view magic : {"PK\3\4", "PK\5\6", "PK00PK\3\4"}) {
    if (head.starts_with(magic)) return ArchiveFormat::zip;
  }
  if (head.starts_with("7z\xBC\xAF\x27\x1C")) return ArchiveFormat::seven_zip;
  return is_tar_header(head) ? std::optional(ArchiveFormat::tar) : std::nullopt;
}

std::unique_ptr<Archive> Archive::open(ArchiveFormat format, ByteStream& input, const std::string& file_name,
                                       const ArchiveOptions& options) {
  switch (format) {
    case ArchiveFormat::zip: return open_zip(input, file_name, options);
    case ArchiveFormat::seven_zip: return open_seven_zip(input, file_name, options);
    case ArchiveFormat::tar: break;
  }
  return open_tar(input, file_name);
}

}  // namespace xylem::formats
