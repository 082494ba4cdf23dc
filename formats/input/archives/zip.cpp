// A zip is read through its central directory, which alone is sure to have the members' sizes and to tell a
// link from a file. Without a sound one it is read from the front, for the members before the damage.
#include <algorithm>

#include "formats/input/archives/archive_reader.h"
#include "formats/input/container_errors.h"
#include "formats/input/spool.h"
#include "formats/text/encoding.h"
#include "formats/text/transcoder.h"

namespace xylem::formats {
namespace {

constexpr size_t kZipEndBytes = 22;
constexpr size_t kZip64LocatorBytes = 20;
constexpr size_t kLongestZipTail = size_t{256} << 10;  // the end record, its comment, and padding

/// What the record at the end of a zip says (APPNOTE.TXT, 4.3.16).
struct ZipEnd {
  uint64_t end = 0;      ///< of the record, without its comment
  uint64_t entries = 0;  ///< modulo 2^16; all ones if the number stands elsewhere
  bool follows_directory = false;
};

std::optional<ZipEnd> find_zip_end(SeekableBytes& file) {
  const uint64_t tail_offset = file.size() - std::min<uint64_t>(file.size(), kLongestZipTail);
  const std::string tail = file.slice(tail_offset, kLongestZipTail);
  const size_t at = tail.rfind("PK\5\6");
  if (at == std::string::npos || tail.size() - at < kZipEndBytes + little_endian(tail, at + 20, 2))
    return std::nullopt;
  // In a truncated zip, the record may be that of a zip that it holds. Its offsets then count from elsewhere.
  const bool is_zip64 = at >= kZip64LocatorBytes && tail.compare(at - kZip64LocatorBytes, 4, "PK\6\7") == 0;
  const bool follows_directory =
      is_zip64 ? file.slice(little_endian(tail, at - kZip64LocatorBytes + 8, 8), 4) == "PK\6\6"
               : little_endian(tail, at + 12, 4) + little_endian(tail, at + 16, 4) == tail_offset + at;
  return ZipEnd{tail_offset + at + kZipEndBytes, little_endian(tail, at + 10, 2), follows_directory};
}

/// Names that are not UTF-8 are in code page 437, says the format. East Asian Windows writes them in the code
/// page that it also writes text in.
std::string name_encoding(const std::string& content_encoding) {
  for (const char* label : {"CP949", "CP932", "GBK", "GB18030", "BIG5", "CP950"}) {
    if (find_encoding(label) == content_encoding) return content_encoding;
  }
  return "CP437";
}

class ZipReader final : public ArchiveReader {
 public:
  ZipReader(ByteStream& input, const std::string& file_name, const ArchiveOptions& options)
      : ArchiveReader("zip", file_name),
        options_(options),
        file_(input, options.spool_folder, file_name),
        end_(find_zip_end(*file_)),
        has_directory_(end_ && end_->follows_directory && end_->entries != 0),
        // libarchive looks for the end record only in the last 16 KiB, so it is not shown what follows that.
        stream_(*file_, 0, has_directory_ ? end_->end : file_->size()) {
    if (has_directory_) {
      archive_read_support_format_zip_seekable(handle());
      start_seeking(stream_);
    } else {
      archive_read_support_format_zip_streamable(handle());
      start(stream_);
    }
  }

  size_t read(std::span<char> buffer) override {
    if (std::exchange(is_at_member_, false)) check_lzma_dictionary();
    return ArchiveReader::read(buffer);
  }

 private:
  // libarchive passes over a damaged header without a word, so the entries are counted.
  void check_end(uint64_t entries) override {
    if (!end_ || (end_->entries != 0xFFFF && end_->entries != entries % 0x10000)) fail_at_end();
  }

  void complete(Member& member, uint64_t /*size*/) override {
    is_at_member_ = true;
    if (find_invalid_utf8(member.path) != std::string::npos) {
      const std::string encoding = name_encoding(options_.encoding);
      if (!Decoder::open(encoding)) throw missing_encoding(encoding, {file_name()});
      member.path = decode_all(member.path, encoding);
    }
    if (member.path.find('/') == std::string::npos) std::ranges::replace(member.path, '\\', '/');
  }

  /// LZMA data begins with two bytes of version, two of length, one of properties, and the dictionary's size.
  void check_lzma_dictionary() {
    if (!std::string_view(archive_format_name(handle())).ends_with("(lzma)")) return;
    const std::string head = file_->slice(static_cast<uint64_t>(archive_filter_bytes(handle(), 0)), 9);
    check_dictionary(file_name(), "zip", little_endian(head, 5, 4), options_.dictionary_bytes);
  }

  ArchiveOptions options_;
  RandomAccess file_;
  std::optional<ZipEnd> end_;
  bool has_directory_;
  SeekingStream stream_;
  bool is_at_member_ = false;  ///< none of its data has been read
};

}  // namespace

std::unique_ptr<Archive> open_zip(ByteStream& input, const std::string& file_name,
                                  const ArchiveOptions& options) {
  return std::make_unique<ZipReader>(input, file_name, options);
}

}  // namespace xylem::formats
