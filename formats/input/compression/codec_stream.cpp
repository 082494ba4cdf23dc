#include "formats/input/compression/codec_stream.h"

#include <algorithm>
#include <cassert>

#include "formats/input/container_errors.h"

namespace xylem::formats {

size_t CodecStream::read(std::span<char> buffer) {
  assert(!buffer.empty());
  buffer = buffer.first(std::min<size_t>(buffer.size(), UINT32_MAX));
  std::span<char> room = buffer;
  for (bool has_input = true; room.size() == buffer.size();) {
    if (status_ == Codec::Status::ended && !begin_next_stream()) return 0;
    if (status_ == Codec::Status::damaged || !has_input)
      throw damaged_container(file_name_, codec_->format(), "");
    status_ = codec_->decode(unread_, room);
    // A codec may still have output after its input is used up, so more is read only once it has none.
    if (status_ == Codec::Status::going && room.size() == buffer.size()) has_input = refill();
  }
  return buffer.size() - room.size();
}

bool CodecStream::refill() {
  if (unread_.empty()) unread_ = {compressed_.data(), input_.read(compressed_)};
  return !unread_.empty();
}

bool CodecStream::begin_next_stream() {
  while (refill()) {
    unread_.remove_prefix(std::min(unread_.find_first_not_of('\0'), unread_.size()));
    if (unread_.empty()) continue;
    codec_->begin();
    status_ = Codec::Status::going;
    return true;
  }
  return false;
}

}  // namespace xylem::formats
