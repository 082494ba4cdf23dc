// Compresses a segment's source bytes while they arrive.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/segment/segment.h"
#include "pipeline/runtime/spool.h"
#include "pipeline/runtime/workers.h"

namespace xylem::pipeline {

/// Cuts a byte sequence into blocks, has the workers compress them, and holds the frames until they are
/// written.
class BlockCompressor {
 public:
  explicit BlockCompressor(Workers& workers) : running_(workers), store_(frames_.sink()) {}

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
    return frames_.size() + (running_.size() + 1) * kBlocksPerTask * indexfmt::kSourceBlockBytes;
  }

  void write(indexfmt::SegmentWriter& segment, std::string_view name, std::string_view directory_name);

 private:
  static constexpr size_t kBlocksPerTask = 8;

  struct Frame {
    std::string bytes;
    size_t size;
  };

  static std::vector<Frame> compress_all(const std::vector<std::string>& blocks);
  void append_across_blocks(std::string_view bytes);
  void close_block();
  void keep(const std::vector<Frame>& frames);

  size_t block_bytes_ = indexfmt::kSourceBlockBytes;
  std::string block_;
  std::vector<std::string> full_blocks_;
  TaskQueue<std::vector<Frame>> running_;
  Spool frames_;
  indexfmt::ByteStoreWriter store_;
};

}  // namespace xylem::pipeline
