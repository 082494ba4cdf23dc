// zlib, libbz2, liblzma and libzstd behind one interface. They are called directly: the filters of
// Boost.Iostreams refuse padding and large dictionaries, and take a truncated zstd frame for a whole one.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace xylem::formats {

inline constexpr std::string_view kBzip2Magic = "BZh";

/// Decodes one compressed stream at a time.
class Codec {
 public:
  enum class Status { going, ended, damaged };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  virtual std::string_view format() const = 0;

  /// Gets ready for a stream. Call it before the first, too.
  virtual void begin() = 0;

  /// Decodes from the front of `in` into the front of `out`, and removes from both what it has used. It goes
  /// on until one of them is empty or the stream ends. REQUIRES: both are shorter than 4 GiB.
  virtual Status decode(std::string_view& in, std::span<char>& out) = 0;
};

std::unique_ptr<Codec> make_gzip_codec();
std::unique_ptr<Codec> make_bzip2_codec();
std::unique_ptr<Codec> make_zstd_codec();

/// It throws InputError, placed in `file_name`, for a larger dictionary or a filter that liblzma lacks.
std::unique_ptr<Codec> make_xz_codec(std::string file_name, uint64_t dictionary_bytes);

}  // namespace xylem::formats
