// Reads the tape across segments, and keeps the blocks that it last decoded.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reader/storage/store.h"

namespace xylem::reader {

using ByteSink = std::function<void(std::string_view)>;

/// Not safe to share between threads. A returned string_view is valid until the next read of bytes.
class TapeReader {
 public:
  explicit TapeReader(const Store& store);

  /// The block that holds a token.
  const std::shared_ptr<indexfmt::TokenBlock>& block_at(uint64_t token);

  /// The token that holds a position of another lane.
  uint64_t token_holding(Lane lane, uint64_t position);

  /// The first or last token in [begin, end) that is no deeper than `level`.
  std::optional<uint64_t> first_reaching(uint64_t begin, uint64_t end, Level level);
  std::optional<uint64_t> last_reaching(uint64_t begin, uint64_t end, Level level);

  /// The least level in [begin, end), which is not empty.
  Level least_level(uint64_t begin, uint64_t end);

  /// Gives source bytes in parts.
  void stream_source(uint64_t begin, uint64_t size, const ByteSink& sink);

  /// Of token `i` of a block.
  std::string_view source(const indexfmt::TokenBlock& block, size_t i);
  std::string_view aside(const indexfmt::TokenBlock& block, size_t i);

 private:
  struct Stores {
    indexfmt::TokenStore tokens;
    indexfmt::ByteStore source;
    indexfmt::ByteStore asides;
  };

  struct CachedBytes {
    const indexfmt::ByteStore* store = nullptr;
    uint64_t begin = 0;
    uint64_t last_use = 0;
    std::string bytes;
  };

  size_t segment_of(uint64_t position, Lane lane);
  const Stores& stores(size_t segment);
  const std::shared_ptr<indexfmt::TokenBlock>& block(size_t segment, uint64_t number);

  /// From `offset` to the end of its block.
  std::string_view bytes_from(const indexfmt::ByteStore& store, uint64_t offset);
  std::string_view read(const indexfmt::ByteStore& store, uint64_t offset, uint64_t size);

  const Store& store_;
  std::vector<std::unique_ptr<Stores>> stores_;
  size_t last_segment_ = 0;

  // Fresh memory costs more than decoding a block again, so the caches grow only with long use.
  static constexpr uint64_t kLoadsBeforeFullCache = 16384;
  uint64_t blocks_loaded_ = 0;
  uint64_t byte_blocks_loaded_ = 0;

  static constexpr size_t kCachedBlocks = 128;
  std::array<uint64_t, kCachedBlocks> block_begins_;
  std::array<std::shared_ptr<indexfmt::TokenBlock>, kCachedBlocks> blocks_;

  std::array<CachedBytes, 16> byte_blocks_;
  CachedBytes* last_bytes_ = byte_blocks_.data();
  uint64_t clock_ = 0;
  std::string joined_;
};

}  // namespace xylem::reader
