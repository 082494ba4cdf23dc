#include "indexfmt/tape/byte_store.h"

#include <array>

#include "indexfmt/codec/compression.h"

namespace xylem::indexfmt {

void ByteStoreWriter::add_directory_row() { directory_.add(std::array{size_, frames_.size()}); }

void ByteStoreWriter::add_frame(std::string_view frame, size_t size) {
  add_directory_row();
  frames_.append(frame);
  size_ += size;
}

std::string_view ByteStoreWriter::finish() {
  if (size_ > 0) add_directory_row();
  directory_.finish();
  return directory_sink_.bytes();
}

void ByteStore::Block::decompress(std::string& out) const {
  indexfmt::decompress(frame.read(), size, frame.origin(), out);
}

ByteStore::Block ByteStore::block(uint64_t index) const {
  std::array<uint64_t, 2> begin;
  std::array<uint64_t, 2> end;
  directory_.get_row(index, begin);
  directory_.get_row(index + 1, end);
  frames_.require(end[0] > begin[0] && end[0] - begin[0] <= kSourceBlockBytes,
                  "a source block has a wrong size");
  return {begin[0], end[0] - begin[0], frames_.slice(begin[1], end[1] - begin[1])};
}

ByteStore::Block ByteStore::block_holding(uint64_t offset) const {
  const Block found = block(directory_.upper_bound(0, offset) - 1);
  frames_.require(offset - found.begin < found.size, "a byte lies in no source block");
  return found;
}

}  // namespace xylem::indexfmt
