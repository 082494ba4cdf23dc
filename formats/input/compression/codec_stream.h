// Drives a codec through a whole file: stream after stream, over the zeros with which tapes and block devices
// pad them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/input/compression/codec.h"
#include "formats/input/stream.h"

namespace xylem::formats {

/// All that was decoded before damage showed is given out before the error.
class CodecStream final : public ByteStream {
 public:
  /// Errors are placed in `file_name`.
  CodecStream(ByteStream& input, std::unique_ptr<Codec> codec, std::string file_name)
      : input_(input), codec_(std::move(codec)), file_name_(std::move(file_name)) {}

  size_t read(std::span<char> buffer) override;

 private:
  bool refill();
  bool begin_next_stream();

  ByteStream& input_;
  std::unique_ptr<Codec> codec_;
  std::string file_name_;
  std::vector<char> compressed_ = std::vector<char>(kStreamBufferBytes);
  std::string_view unread_;  ///< of `compressed_`
  Codec::Status status_ = Codec::Status::ended;
};

}  // namespace xylem::formats
