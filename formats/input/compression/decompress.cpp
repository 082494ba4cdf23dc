#include "formats/input/compression/decompress.h"

#include "formats/input/compression/codec_stream.h"
#include "formats/input/compression/parallel_bzip2.h"

namespace xylem::formats {
namespace {

bool is_zstd(std::string_view head) {
  const bool is_skippable_frame =
      head.size() > 4 && (head[0] & 0xF0) == 0x50 && head.substr(1, 3) == "*M\x18";
  return is_skippable_frame || head.starts_with("\x28\xB5\x2F\xFD");
}

std::unique_ptr<Codec> codec_for(std::string_view head, const std::string& file_name,
                                 uint64_t dictionary_bytes) {
  using namespace std::string_view_literals;
  if (head.starts_with("\x1F\x8B")) return make_gzip_codec();
  if (head.starts_with(kBzip2Magic)) return make_bzip2_codec();
  if (head.starts_with("\xFD\x37zXZ\0"sv)) return make_xz_codec(file_name, dictionary_bytes);
  return is_zstd(head) ? make_zstd_codec() : nullptr;
}

}  // namespace

std::unique_ptr<ByteStream> decompress(PeekStream& input, const std::string& file_name,
                                       const DecompressOptions& options) {
  if (options.threads > 1 && input.seekable() != nullptr && input.head().starts_with(kBzip2Magic))
    return decompress_bzip2_in_parallel(*input.seekable(), file_name, options.threads);
  std::unique_ptr<Codec> codec = codec_for(input.head(), file_name, options.dictionary_bytes);
  return codec ? std::make_unique<CodecStream>(input, std::move(codec), file_name) : nullptr;
}

}  // namespace xylem::formats
