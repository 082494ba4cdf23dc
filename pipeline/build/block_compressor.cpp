#include "pipeline/build/block_compressor.h"

#include <utility>

#include "indexfmt/codec/compression.h"

namespace xylem::pipeline {
namespace {

constexpr size_t kRunningTasks = 8;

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
  running_.push_back(workers_.submit([blocks = std::exchange(full_blocks_, {})]() mutable {
    return compress_all(std::exchange(blocks, {}));
  }));
  if (running_.size() > kRunningTasks) {
    keep(running_.front().get());
    running_.pop_front();
  }
}

void BlockCompressor::keep(std::vector<Frame> frames) {
  for (Frame& frame : frames) {
    frame_bytes_ += frame.bytes.size();
    frames_.push_back(std::move(frame));
  }
}

void BlockCompressor::write(indexfmt::SegmentWriter& segment, std::string_view name,
                            std::string_view directory_name) {
  for (auto& task : running_) keep(task.get());
  if (!block_.empty()) full_blocks_.push_back(std::move(block_));
  keep(compress_all(full_blocks_));

  std::string directory;
  segment.write_section(name, [&](indexfmt::Sink& sink) {
    indexfmt::ByteStoreWriter writer(sink);
    for (const Frame& frame : std::exchange(frames_, {})) writer.add_frame(frame.bytes, frame.size);
    directory = writer.finish();
  });
  segment.add_section(directory_name, directory);
}

}  // namespace xylem::pipeline
