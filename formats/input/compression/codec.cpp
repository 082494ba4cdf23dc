#include "formats/input/compression/codec.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <cassert>
#include <new>

#include "formats/input/container_errors.h"

namespace xylem::formats {
namespace {

/// Calls `step` with `in` and `out` lent to the stream of zlib, libbz2 or liblzma, which name their fields
/// alike.
template <class Stream, class Step>
auto run_on(Stream& stream, std::string_view& in, std::span<char>& out, Step step) {
  assert(in.size() <= UINT32_MAX && out.size() <= UINT32_MAX);
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = static_cast<uint32_t>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<uint32_t>(out.size());
  const auto result = step();
  in.remove_prefix(in.size() - stream.avail_in);
  out = out.last(stream.avail_out);
  return result;
}

class GzipCodec final : public Codec {
 public:
  GzipCodec() {
    constexpr int kWithGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kWithGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~GzipCodec() override { inflateEnd(&stream_); }

  std::string_view format() const override { return "gzip"; }
  void begin() override { inflateReset(&stream_); }

  Status decode(std::string_view& in, std::span<char>& out) override {
    const int result = run_on(stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    if (result == Z_MEM_ERROR) throw std::bad_alloc();
    if (result == Z_STREAM_END) return Status::ended;
    return result == Z_OK || result == Z_BUF_ERROR ? Status::going : Status::damaged;
  }

 private:
  z_stream stream_{};
};

class Bzip2Codec final : public Codec {
 public:
  ~Bzip2Codec() override { BZ2_bzDecompressEnd(&stream_); }

  std::string_view format() const override { return "bzip2"; }

  void begin() override {
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Status decode(std::string_view& in, std::span<char>& out) override {
    const int result = run_on(stream_, in, out, [&] { return BZ2_bzDecompress(&stream_); });
    if (result == BZ_MEM_ERROR) throw std::bad_alloc();
    return result == BZ_OK ? Status::going : result == BZ_STREAM_END ? Status::ended : Status::damaged;
  }

 private:
  bz_stream stream_{};
};

class XzCodec final : public Codec {
 public:
  XzCodec(std::string file_name, uint64_t dictionary_bytes)
      : file_name_(std::move(file_name)),
        dictionary_bytes_(std::min<uint64_t>(dictionary_bytes, UINT32_MAX)) {}
  ~XzCodec() override { lzma_end(&stream_); }

  std::string_view format() const override { return "xz"; }

  void begin() override {
    if (lzma_stream_decoder(&stream_, dictionary_bytes_ + kStateBytes, 0) != LZMA_OK) throw std::bad_alloc();
  }

  Status decode(std::string_view& in, std::span<char>& out) override {
    const lzma_ret result = run_on(stream_, in, out, [&] { return lzma_code(&stream_, LZMA_RUN); });
    if (result == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (result == LZMA_OPTIONS_ERROR)
      throw unknown_method(file_name_, format(), "a filter that is new to liblzma");
    if (result == LZMA_MEMLIMIT_ERROR)
      check_dictionary(file_name_, format(), lzma_memusage(&stream_) / kStateBytes * kStateBytes,
                       dictionary_bytes_);
    if (result == LZMA_STREAM_END) return Status::ended;
    return result == LZMA_OK || result == LZMA_BUF_ERROR ? Status::going : Status::damaged;
  }

 private:
  /// More than a decoder takes beside its dictionary.
  static constexpr uint64_t kStateBytes = 128 << 10;

  std::string file_name_;
  uint64_t dictionary_bytes_;
  lzma_stream stream_{};
};

class ZstdCodec final : public Codec {
 public:
  ZstdCodec() {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

  std::string_view format() const override { return "zstd"; }
  void begin() override { ZSTD_DCtx_reset(context_.get(), ZSTD_reset_session_only); }

  Status decode(std::string_view& in, std::span<char>& out) override {
    ZSTD_inBuffer source{in.data(), in.size(), 0};
    ZSTD_outBuffer target{out.data(), out.size(), 0};
    const size_t result = ZSTD_decompressStream(context_.get(), &target, &source);
    in.remove_prefix(source.pos);
    out = out.subspan(target.pos);
    return ZSTD_isError(result) != 0 ? Status::damaged : result == 0 ? Status::ended : Status::going;
  }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

}  // namespace

std::unique_ptr<Codec> make_gzip_codec() { return std::make_unique<GzipCodec>(); }
std::unique_ptr<Codec> make_bzip2_codec() { return std::make_unique<Bzip2Codec>(); }
std::unique_ptr<Codec> make_zstd_codec() { return std::make_unique<ZstdCodec>(); }

std::unique_ptr<Codec> make_xz_codec(std::string file_name, uint64_t dictionary_bytes) {
  return std::make_unique<XzCodec>(std::move(file_name), dictionary_bytes);
}

}  // namespace xylem::formats
