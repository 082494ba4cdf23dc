// Cuts a bzip2 file into its blocks without decoding them.
//
// A stream is "BZh", a digit, blocks, and an end mark with a checksum of the blocks' checksums. Each block
// begins with a 48-bit mark, at any bit, and depends on no other. So a block between a header and an end mark
// is a stream of its own. The bits of a mark may also occur inside a block: the piece before them then fails
// to decode, which the caller must be ready for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "formats/input/stream.h"

namespace xylem::formats {

class Bzip2Blocks {
 public:
  struct Block {
    enum class Kind {
      whole,
      truncated,  ///< the file ends inside it
      irregular,  ///< what follows is not as it should be, and no block is given
    };

    Kind kind = Kind::whole;
    uint64_t stream_offset = 0;  ///< where its stream begins in the file
    std::string stream;          ///< the block as a stream of its own
  };

  explicit Bzip2Blocks(SeekableBytes& file) : file_(file) {}

  /// Nothing at the file's end, and after a block that is not whole.
  std::optional<Block> next();

 private:
  bool load(uint64_t end);
  uint64_t bits(uint64_t position, unsigned count) const;
  bool skip_padding();
  bool begin_stream();
  std::optional<uint64_t> find_mark(uint64_t from);
  Block cut_block();
  std::string as_stream(uint64_t end, std::optional<uint32_t> checksum) const;
  Block give_up(Block::Kind kind, std::string stream = {});

  // Positions count bits from the start of the file.
  SeekableBytes& file_;
  std::string buffer_;
  uint64_t buffer_offset_ = 0;  ///< in bytes
  uint64_t position_ = 0;
  uint64_t stream_offset_ = 0;
  std::string header_;  ///< empty between streams
  uint32_t checksum_ = 0;
  bool is_done_ = false;
};

}  // namespace xylem::formats
