// 7z keeps its directory at the end, and packs many members as one stream.
#include "formats/input/archives/archive_reader.h"
#include "formats/input/archives/seven_zip_header.h"
#include "formats/input/spool.h"

namespace xylem::formats {
namespace {

class SevenZipReader final : public ArchiveReader {
 public:
  SevenZipReader(ByteStream& input, const std::string& file_name, const ArchiveOptions& options)
      : ArchiveReader("7z", file_name), file_(input, options.spool_folder, file_name), stream_(*file_) {
    check_seven_zip_header(*file_, file_name, options.dictionary_bytes);
    archive_read_support_format_7zip(handle());
    start_seeking(stream_);
  }

 private:
  void check_end(uint64_t /*entries*/) override {}  // the directory has a checksum, and was read first
  void complete(Member& member, uint64_t size) override { member.skip_cost = size; }

  RandomAccess file_;
  SeekingStream stream_;
};

}  // namespace

std::unique_ptr<Archive> open_seven_zip(ByteStream& input, const std::string& file_name,
                                        const ArchiveOptions& options) {
  return std::make_unique<SevenZipReader>(input, file_name, options);
}

}  // namespace xylem::formats
