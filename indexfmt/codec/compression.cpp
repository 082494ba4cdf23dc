#include "indexfmt/codec/compression.h"

#include <zstd.h>

#include <memory>
#include <new>

#include "indexfmt/codec/bytes.h"

namespace xylem::indexfmt {
namespace {

// On 64 KB blocks of XML, level 5 saves 1% of the input and takes more than twice the time.
constexpr int kLevel = 3;

// A zstd block yields at most 128 KB and takes at least four bytes.
constexpr size_t kGreatestRatio = size_t{1} << 15;

}  // namespace

std::string compress(std::string_view bytes) {
  thread_local const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                                  ZSTD_freeCCtx);
  if (!context) throw std::bad_alloc();
  const size_t bound = ZSTD_compressBound(bytes.size());
  const auto frame = std::make_unique_for_overwrite<char[]>(bound);
  const size_t size =
      ZSTD_compressCCtx(context.get(), frame.get(), bound, bytes.data(), bytes.size(), kLevel);
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  return {frame.get(), size};
}

void decompress(std::string_view frame, size_t size, const char* origin, std::string& out) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(),
                                                                                  ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  if (size / kGreatestRatio > frame.size() || ZSTD_getFrameContentSize(frame.data(), frame.size()) != size) {
    throw_damaged(origin, "a compressed block has the wrong size");
  }
  out.resize(size);
  if (ZSTD_decompressDCtx(context.get(), out.data(), size, frame.data(), frame.size()) != size) {
    throw_damaged(origin, "a compressed block does not decompress");
  }
}

}  // namespace xylem::indexfmt
