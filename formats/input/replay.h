// Ways to read a stream a second time, without keeping a copy of a large one.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "formats/input/compression/decompress.h"
#include "formats/input/stream.h"

namespace xylem::formats {

/// Opens the stream at its start. An empty one stands for a stream that cannot be read again.
using Replay = std::function<std::unique_ptr<ByteStream>()>;

/// `stream` must outlive the result.
Replay replay_of(ByteStream& stream);

/// What `decompress` makes of `compressed`.
Replay replay_decompressed(const Replay& compressed, const std::string& file_name,
                           const DecompressOptions& options);

/// Passes a stream on, and remembers it if it is short.
class Recorder final : public ByteStream {
 public:
  static constexpr size_t kLongest = size_t{8} << 20;

  explicit Recorder(ByteStream& inner) : inner_(inner) {}

  size_t read(std::span<char> buffer) override;

  /// Of all that was read so far. The recorder must outlive it.
  Replay replay() const;

 private:
  ByteStream& inner_;
  std::string recorded_;
  bool is_too_long_ = false;
};

}  // namespace xylem::formats
