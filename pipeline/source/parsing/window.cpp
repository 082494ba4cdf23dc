#include "pipeline/source/parsing/window.h"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <utility>

#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

constexpr size_t kFirstReadBytes = size_t{16} << 10;
constexpr size_t kReadBytes = size_t{1} << 20;
constexpr size_t kDecodeBytes = size_t{64} << 10;
constexpr size_t kKeptBufferBytes = size_t{8} << 20;

/// std::count, in blocks of a fixed size that the compiler turns into vector code.
uint64_t count_byte(std::string_view text, char wanted) {
  constexpr size_t kBlock = 128;
  uint64_t total = 0;
  for (; text.size() >= kBlock; text.remove_prefix(kBlock)) {
    uint8_t in_block = 0;
    for (size_t i = 0; i < kBlock; ++i) in_block += text[i] == wanted ? 1 : 0;
    total += in_block;
  }
  return total + static_cast<uint64_t>(std::count(text.begin(), text.end(), wanted));
}

}  // namespace

void Window::open(formats::ByteStream& stream, std::string file_name) {
  std::string buffer = source_buffer_.size() <= kKeptBufferBytes ? std::move(source_buffer_) : std::string();
  *this = Window();
  source_buffer_ = std::move(buffer);
  stream_ = &stream;
  file_name_ = std::move(file_name);
}

void Window::set_encoding(const std::string& encoding) {
  if (encoding == encoding_) return;
  assert(!held_);
  discard_before(cursor_);
  encoding_ = encoding;
  decoder_ = encoding.empty() ? nullptr : formats::Decoder::open(encoding);
  if (!decoder_ && !encoding.empty()) throw formats::missing_encoding(encoding, {file_name_});
  measurer_ = decoder_ ? formats::Decoder::open(encoding) : nullptr;
  decoded_ = cursor_.source;
  text_buffer_.clear();
  update_text();
}

std::string_view Window::text_at(uint64_t offset, size_t size) {
  while (end() < offset + size && read_more()) continue;
  return text(std::min(offset, end()), end());
}

std::string_view Window::source_ahead(size_t size) {
  while (source_end() < cursor_.source + size && read_source()) continue;
  return source_from(cursor_.source);
}

std::optional<uint64_t> Window::find(std::string_view needle, uint64_t from, uint64_t limit) {
  for (uint64_t offset = from; offset - from <= limit;) {
    const std::string_view rest = text_at(offset, needle.size());
    if (rest.size() < needle.size()) break;
    if (const size_t at = rest.find(needle); at != kNone) return offset + at;
    offset += rest.size() - needle.size() + 1;
  }
  return std::nullopt;
}

bool Window::read_more() {
  if (!decoder_) return read_source();
  for (const uint64_t before = end(); end() == before;) {
    const std::string_view rest = source_from(decoded_);
    const bool is_last = ended_ && !failure_ && rest.size() <= kDecodeBytes;
    const size_t used = decoder_->decode(rest.substr(0, kDecodeBytes), is_last, text_buffer_);
    decoded_ += used;
    update_text();
    if (used == 0 && !read_source() && is_last) return false;
  }
  return true;
}

bool Window::read_ahead() {
  try {
    return read_more();
  } catch (const formats::InputError&) {
    if (!std::exchange(broken_, false)) throw;
    return false;
  }
}

void Window::throw_if_damaged() {
  if (!failure_) return;
  broken_ = true;
  std::rethrow_exception(failure_);
}

bool Window::read_source() {
  assert(stream_ != nullptr);
  throw_if_damaged();
  if (ended_) return false;
  // Moving no more than is dropped keeps the cost linear under a long hold.
  const Position keep = held_.value_or(cursor_);
  if (keep.source - base_.source >= source_end() - keep.source) discard_before(keep);

  const size_t before = source_size_;
  try {
    while (!ended_ && source_size_ - before < kReadBytes) {
      if (source_size_ == source_buffer_.size())
        source_buffer_.resize(source_size_ * 3 / 2 + kFirstReadBytes);
      const size_t room =
          std::min(source_buffer_.size() - source_size_, kReadBytes - (source_size_ - before));
      const size_t size = stream_->read({source_buffer_.data() + source_size_, room});
      source_size_ += size;
      ended_ = size == 0;
    }
  } catch (const formats::InputError&) {
    failure_ = std::current_exception();
  }
  update_text();
  return source_size_ > before || read_source();
}

void Window::discard_before(Position position) {
  assert(base_.source <= position.source && position.source <= cursor_.source);
  base_column_ = {position.text, place_at(position.text).column};
  const size_t dropped = position.source - base_.source;
  source_size_ -= dropped;
  std::memmove(source_buffer_.data(), source_buffer_.data() + dropped, source_size_);
  if (decoder_) text_buffer_.erase(0, position.text - base_.text);
  base_ = position;
  update_text();
}

void Window::update_text() { text_ = decoder_ ? std::string_view(text_buffer_) : source_from(base_.source); }

std::string_view Window::source_from(uint64_t offset) const {
  return std::string_view(source_buffer_.data(), source_size_).substr(offset - base_.source);
}

std::string_view Window::source_of(std::string_view text) {
  const std::string_view rest = source_from(cursor_.source);
  // A last escape sequence gives no text, but must belong somewhere.
  if (cursor_.text + text.size() == end() && is_complete()) return rest;
  return rest.substr(0, measurer_->measure(rest, text));
}

void Window::rewind() {
  cursor_ = held_.value_or(cursor_);
  held_.reset();
  if (decoder_) measurer_ = formats::Decoder::open(encoding_);
}

uint64_t Window::count_line_ends(uint64_t from, uint64_t to) const {
  const std::string_view span = text(from, to);
  uint64_t count = count_byte(span, '\n');
  for (size_t at = span.find('\r'); at != kNone; at = span.find('\r', at + 1)) {
    if (from + at + 1 < end() && text(from + at + 1, end())[0] != '\n') ++count;
  }
  return count;
}

uint64_t Window::line_at(uint64_t offset) {
  line_ = offset >= counted_ ? line_ + count_line_ends(counted_, offset)
                             : line_ - count_line_ends(offset, counted_);
  counted_ = offset;
  return line_;
}

formats::Place Window::place_at(uint64_t offset) {
  const Column known = last_column_.offset <= offset ? last_column_ : base_column_;
  const std::string_view before = text(known.offset, offset);
  uint64_t characters = 0;
  auto at = before.rbegin();
  for (; at != before.rend() && *at != '\n' && *at != '\r'; ++at) characters += (*at & 0xC0) != 0x80 ? 1 : 0;
  last_column_ = {offset, characters + (at == before.rend() ? known.number : 1)};
  return {file_name_, line_at(offset), last_column_.number};
}

}  // namespace xylem::pipeline
