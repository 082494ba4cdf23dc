#include "pipeline/segments/block_compressor.h"

#include <utility>

#include "indexfmt/codec/compression.h"

namespace xylem::pipeline {
namespace {

constexpr size_t kRunningTasks = 6;

}  // namespace

std::vector<BlockCompressor::Frame> BlockCompressor::compress_all(const std::vector<std::string>& blocks) {
  std::vector<Frame> frames;
  frames.reserve(blocks.size());
  for (const std::string& block : blocks) frames.push_back({indexfmt::compress(block), block.size()});
  return frames;
}

void BlockCompressor::append_across_blocks(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, block_bytes_ - block_.size());
    bytes.remove_prefix(part.size());
    if (block_.append(part).size() == block_bytes_) close_block();
  }
}

void BlockCompressor::close_block() {
  full_blocks_.push_back(std::exchange(block_, {}));
  block_.reserve(block_bytes_);
  if (full_blocks_.size() < kBlocksPerTask) return;
  running_.push([blocks = std::exchange(full_blocks_, {})]() mutable {
    return compress_all(std::exchange(blocks, {}));
  });
  if (running_.size() > kRunningTasks) keep(running_.pop());
}

void BlockCompressor::keep(const std::vector<Frame>& frames) {
  for (const Frame& frame : frames) store_.add_frame(frame.bytes, frame.size);
}

void BlockCompressor::write(indexfmt::SegmentWriter& segment, std::string_view name,
                            std::string_view directory_name) {
  while (running_.size() > 0) keep(running_.pop());
  if (!block_.empty()) full_blocks_.push_back(std::move(block_));
  keep(compress_all(full_blocks_));
  const std::string_view directory = store_.finish();
  frames_.write(segment, name);
  segment.add_section(directory_name, directory);
}

}  // namespace xylem::pipeline
