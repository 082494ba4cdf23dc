// Blocks are decoded ahead and given out in order. When one fails, the cause is damage or a mark that was
// none. Both are rare, and one thread then reads that block's stream again and all after it, as it alone can
// tell which.
#include "formats/input/compression/parallel_bzip2.h"

#include <algorithm>
#include <deque>
#include <future>
#include <vector>

#include "formats/input/compression/bzip2_blocks.h"
#include "formats/input/compression/codec_stream.h"
#include "formats/input/container_errors.h"

namespace xylem::formats {
namespace {

/// A block gives about 900 KB, but up to 45 MB if it is all runs. What is past this is decoded when it is
/// read.
constexpr size_t kDecodedAheadBytes = size_t{2} << 20;

class BlockDecoder {
 public:
  using Kind = Bzip2Blocks::Block::Kind;

  explicit BlockDecoder(Bzip2Blocks::Block block) : block_(std::move(block)), unread_(block_.stream) {
    codec_->begin();
    decode_more();
  }

  const Bzip2Blocks::Block& block() const { return block_; }

  /// Whether it has gone wrong in another way than by the file's end.
  bool has_failed() const {
    return block_.kind == Kind::irregular || status_ == Codec::Status::damaged ||
           (block_.kind == Kind::whole && !codec_ && status_ != Codec::Status::ended);
  }

  bool is_verified() const { return status_ == Codec::Status::ended; }

  size_t read(std::span<char> buffer) {
    if (decoded_.empty() && codec_) decode_more();
    const size_t size = decoded_.copy(buffer.data(), buffer.size());
    decoded_.remove_prefix(size);
    return size;
  }

 private:
  void decode_more() {
    std::span<char> room(output_.get(), kDecodedAheadBytes);
    status_ = codec_->decode(unread_, room);
    decoded_ = {output_.get(), kDecodedAheadBytes - room.size()};
    if (status_ != Codec::Status::going || !room.empty()) codec_.reset();
  }

  Bzip2Blocks::Block block_;
  std::string_view unread_;
  std::unique_ptr<Codec> codec_ = make_bzip2_codec();  ///< null once it has no more to give
  Codec::Status status_ = Codec::Status::going;
  std::unique_ptr<char[]> output_ = std::make_unique_for_overwrite<char[]>(kDecodedAheadBytes);
  std::string_view decoded_;
};

class ParallelBzip2 final : public ByteStream {
 public:
  ParallelBzip2(SeekableBytes& file, std::string file_name, unsigned threads)
      : file_(file), file_name_(std::move(file_name)), threads_(threads), blocks_(file) {}

  size_t read(std::span<char> buffer) override {
    while (!serial_) {
      if (const size_t size = current_ ? current_->read(buffer) : 0) {
        given_of_stream_ += size;
        return size;
      }
      if (current_ && !current_->is_verified()) throw damaged_container(file_name_, "bzip2", "");
      if (!take_next_block()) return 0;
    }
    return serial_->read(buffer);
  }

 private:
  void decode_ahead() {
    while (ahead_.size() < threads_) {
      std::optional<Bzip2Blocks::Block> block = blocks_.next();
      if (!block) return;
      ahead_.push_back(std::async(std::launch::async, [taken = std::move(*block)]() mutable {
        return std::make_unique<BlockDecoder>(std::move(taken));
      }));
    }
  }

  bool take_next_block() {
    decode_ahead();
    if (ahead_.empty()) return false;
    current_ = ahead_.front().get();
    ahead_.pop_front();
    if (current_->block().stream_offset != stream_offset_) given_of_stream_ = 0;
    stream_offset_ = current_->block().stream_offset;
    current_->has_failed() ? go_on_alone() : decode_ahead();
    return true;
  }

  void go_on_alone() {
    ahead_.clear();
    rest_of_file_.emplace(file_, stream_offset_);
    serial_.emplace(*rest_of_file_, make_bzip2_codec(), file_name_);
    drain(*serial_, given_of_stream_);
  }

  SeekableBytes& file_;
  std::string file_name_;
  unsigned threads_;
  Bzip2Blocks blocks_;
  std::deque<std::future<std::unique_ptr<BlockDecoder>>> ahead_;
  std::unique_ptr<BlockDecoder> current_;
  uint64_t stream_offset_ = 0;
  uint64_t given_of_stream_ = 0;
  std::optional<SeekingStream> rest_of_file_;
  std::optional<CodecStream> serial_;
};

}  // namespace

std::unique_ptr<ByteStream> decompress_bzip2_in_parallel(SeekableBytes& file, std::string file_name,
                                                         unsigned threads) {
  return std::make_unique<ParallelBzip2>(file, std::move(file_name), threads);
}

}  // namespace xylem::formats
