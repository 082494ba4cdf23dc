#include "formats/input/replay.h"

namespace xylem::formats {
namespace {

class ReplayedCompression final : public ByteStream {
 public:
  ReplayedCompression(std::unique_ptr<ByteStream> compressed, const std::string& file_name,
                      const DecompressOptions& options)
      : compressed_(std::move(compressed)),
        peek_(*compressed_),
        bytes_(decompress(peek_, file_name, options)) {
    if (!bytes_)
      throw InputError(InputError::Kind::io, {file_name}, "it changed while it was read; try again");
  }

  size_t read(std::span<char> buffer) override { return bytes_->read(buffer); }

 private:
  std::unique_ptr<ByteStream> compressed_;
  PeekStream peek_;
  std::unique_ptr<ByteStream> bytes_;
};

}  // namespace

Replay replay_of(ByteStream& stream) {
  SeekableBytes* const bytes = stream.seekable();
  if (bytes == nullptr) return {};
  return [bytes] { return std::make_unique<SeekingStream>(*bytes); };
}

Replay replay_decompressed(const Replay& compressed, const std::string& file_name,
                           const DecompressOptions& options) {
  if (!compressed) return {};
  return [=] { return std::make_unique<ReplayedCompression>(compressed(), file_name, options); };
}

size_t Recorder::read(std::span<char> buffer) {
  const size_t size = inner_.read(buffer);
  is_too_long_ = is_too_long_ || recorded_.size() + size > kLongest;
  if (is_too_long_) {
    std::string().swap(recorded_);
  } else {
    recorded_.append(buffer.data(), size);
  }
  return size;
}

Replay Recorder::replay() const {
  if (is_too_long_) return {};
  return [this] { return std::make_unique<MemoryStream>(recorded_); };
}

}  // namespace xylem::formats
