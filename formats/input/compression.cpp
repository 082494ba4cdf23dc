#include "formats/input/compression.h"

#include <fmt/core.h>
#include <zstd.h>

#include <algorithm>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <vector>

namespace xylem::formats {
namespace {

namespace io = boost::iostreams;
using namespace std::string_view_literals;

constexpr std::streamsize kBufferBytes = 1 << 16;

struct StreamDevice {
  using char_type = char;
  using category = io::source_tag;

  std::streamsize read(char* buffer, std::streamsize size) const {
    const size_t got = stream->read({buffer, static_cast<size_t>(size)});
    return got == 0 ? -1 : static_cast<std::streamsize>(got);
  }

  ByteStream* stream;
};

/// Calls the filter itself: behind a std::istream, its exceptions would look like the end of the file.
template <class Filter>
class FilterStream final : public ByteStream {
 public:
  FilterStream(ByteStream& input, const Filter& filter, std::string_view format, std::string file_name)
      : device_{&input}, filter_(filter), format_(format), file_name_(std::move(file_name)) {}

  size_t read(std::span<char> buffer) override {
    // What a failing call has decompressed is lost, so calls are kept short.
    const auto room = std::min(static_cast<std::streamsize>(buffer.size()), kBufferBytes);
    try {
      std::streamsize size = 0;
      while (size == 0) size = filter_.read(device_, buffer.data(), room);
      return size < 0 ? 0 : static_cast<size_t>(size);
    } catch (const std::ios_base::failure&) {
      throw damaged_container(file_name_, format_, "");
    }
  }

 private:
  StreamDevice device_;
  Filter filter_;
  std::string_view format_;
  std::string file_name_;
};

/// Boost's zstd filter takes a truncated frame for a whole one, and refuses long windows.
class ZstdStream final : public ByteStream {
 public:
  ZstdStream(ByteStream& input, std::string file_name) : input_(input), file_name_(std::move(file_name)) {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

  size_t read(std::span<char> buffer) override {
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    while (out.pos == 0) {
      if (in_.pos == in_.size) in_ = {compressed_.data(), input_.read(compressed_), 0};
      if (in_.size == 0 && !inside_frame_) return 0;
      const size_t result = ZSTD_decompressStream(context_.get(), &out, &in_);
      if (ZSTD_isError(result) != 0) throw damaged_container(file_name_, "zstd", ZSTD_getErrorName(result));
      inside_frame_ = result != 0;
      if (in_.size == 0 && out.pos == 0 && inside_frame_) throw damaged_container(file_name_, "zstd", "");
    }
    return out.pos;
  }

 private:
  ByteStream& input_;
  std::string file_name_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  std::vector<char> compressed_ = std::vector<char>(kBufferBytes);
  ZSTD_inBuffer in_{};
  bool inside_frame_ = false;
};

bool is_zstd(std::string_view head) {
  const bool is_skippable_frame =
      head.size() > 4 && (head[0] & 0xF0) == 0x50 && head.substr(1, 3) == "*M\x18";
  return is_skippable_frame || head.starts_with("\x28\xB5\x2F\xFD");
}

template <class Filter>
std::unique_ptr<ByteStream> filtered(ByteStream& input, const Filter& filter, std::string_view format,
                                     const std::string& file_name) {
  return std::make_unique<FilterStream<Filter>>(input, filter, format, file_name);
}

}  // namespace

std::unique_ptr<ByteStream> decompress(PeekStream& input, const std::string& file_name) {
  const std::string_view head = input.head();
  if (head.starts_with("\x1F\x8B")) {
    return filtered(input, io::gzip_decompressor(io::gzip::default_window_bits, kBufferBytes), "gzip",
                    file_name);
  }
  if (head.starts_with("BZh")) {
    return filtered(input, io::bzip2_decompressor(false, kBufferBytes), "bzip2", file_name);
  }
  if (head.starts_with("\xFD\x37zXZ\0"sv)) {
    return filtered(input, io::lzma_decompressor(kBufferBytes), "xz", file_name);
  }
  if (is_zstd(head)) return std::make_unique<ZstdStream>(input, file_name);
  return nullptr;
}

InputError damaged_container(const std::string& file_name, std::string_view format, std::string_view detail) {
  return {InputError::Kind::malformed,
          {file_name},
          fmt::format("the {} data is truncated or damaged{}; download or copy the file again", format,
                      detail.empty() ? "" : fmt::format(" ({})", detail))};
}

}  // namespace xylem::formats
