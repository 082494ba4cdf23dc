#pragma once

#include <deque>
#include <future>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/segment/segment.h"
#include "pipeline/build/workers.h"

namespace xylem::pipeline {

/// Cuts a byte sequence into blocks, has the workers compress them, and holds the frames until they are
/// written.
class BlockCompressor {
 public:
  explicit BlockCompressor(Workers& workers) : workers_(workers) {}

  void append(std::string_view bytes) {
    if (block_.size() + bytes.size() < block_bytes_) {
      block_.append(bytes);
    } else {
      append_across_blocks(bytes);
    }
  }

  /// For the bytes that follow.
  void set_block_size(size_t bytes) {
    if (block_.size() >= bytes) close_block();
    block_bytes_ = bytes;
  }

  /// Depends only on what was appended, not on how far the workers are.
  size_t memory() const {
    return frame_bytes_ + (running_.size() + 1) * kBlocksPerTask * indexfmt::kSourceBlockBytes;
  }

  void write(indexfmt::SegmentWriter& segment, std::string_view name, std::string_view directory_name);

 private:
  static constexpr size_t kBlocksPerTask = 4;

  struct Frame {
    std::string bytes;
    size_t size;
  };

  static std::vector<Frame> compress_all(const std::vector<std::string>& blocks);
  void append_across_blocks(std::string_view bytes);
  void close_block();
  void keep(std::vector<Frame> frames);

  Workers& workers_;
  size_t block_bytes_ = indexfmt::kSourceBlockBytes;
  std::string block_;
  std::vector<std::string> full_blocks_;
  std::deque<std::future<std::vector<Frame>>> running_;
  std::vector<Frame> frames_;
  size_t frame_bytes_ = 0;
};

}  // namespace xylem::pipeline
