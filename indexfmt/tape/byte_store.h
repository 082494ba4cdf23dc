// A long byte sequence as independent zstd frames, with a table of where each begins. One holds a segment's
// source, another its asides.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "indexfmt/codec/table.h"

namespace xylem::indexfmt {

inline constexpr size_t kSourceBlockBytes = size_t{64} << 10;

/// Reading a version touches a block for each delta in it, so theirs are smaller.
inline constexpr size_t kDeltaBlockBytes = size_t{4} << 10;

class ByteStoreWriter {
 public:
  explicit ByteStoreWriter(Sink& frames) : frames_(frames), directory_(directory_sink_, 2) {}

  /// `frame` is `size` bytes, at most kSourceBlockBytes, compressed.
  void add_frame(std::string_view frame, size_t size);

  /// Returns the directory's section.
  std::string_view finish();

 private:
  void add_directory_row();

  Sink& frames_;
  Sink directory_sink_;
  TableWriter directory_;
  uint64_t size_ = 0;
};

class ByteStore {
 public:
  struct Block {
    uint64_t begin = 0;  ///< within the sequence
    uint64_t size = 0;
    Region frame;

    void decompress(std::string& out) const;
  };

  ByteStore() = default;
  ByteStore(Region frames, Region directory) : frames_(frames), directory_(directory, 2) {}

  uint64_t block_count() const { return directory_.rows() == 0 ? 0 : directory_.rows() - 1; }
  Block block(uint64_t index) const;
  Block block_holding(uint64_t offset) const;

 private:
  Region frames_;
  Table directory_;
};

}  // namespace xylem::indexfmt
