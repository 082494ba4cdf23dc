#include "indexfmt/btree/page.h"

#include <algorithm>

#include "indexfmt/codec/search.h"

namespace xylem::indexfmt {
namespace {

constexpr size_t kHeaderBytes = 5;
constexpr size_t kEntriesPerSlot = 32;
constexpr size_t kHalfByte = 15;
constexpr size_t kMaxVarintBytes = 10;

size_t varint_size(uint64_t value) { return divide_up(bits_for(value | 1), 7); }

size_t stored_size(std::string_view bytes) {
  return bytes.size() > kMaxInline ? kMaxVarintBytes : bytes.size();
}

}  // namespace

size_t shared_prefix(std::string_view a, std::string_view b) {
  return static_cast<size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin());
}

bool PageBuilder::add(std::string_view key, std::string_view value) {
  const bool has_slot = count_ % kEntriesPerSlot == 0;
  const size_t shared = has_slot ? 0 : shared_prefix(last_key_, key);
  const std::string_view suffix = key.substr(shared);
  const size_t lengths = 1 + varint_size(shared) + varint_size(suffix.size()) + varint_size(value.size());
  const size_t most = 2 + lengths + stored_size(suffix) + stored_size(value);
  if (kHeaderBytes + slots_.size() + entries_.size() + most > kPageSize) return false;

  if (has_slot) put_fixed(slots_, entries_.size(), 2);
  put_byte(entries_, std::min(shared, kHalfByte) << 4 | std::min(suffix.size(), kHalfByte));
  if (shared >= kHalfByte) put_varint(entries_, shared - kHalfByte);
  if (suffix.size() >= kHalfByte) put_varint(entries_, suffix.size() - kHalfByte);
  put_bytes(suffix);
  put_varint(entries_, value.size());
  put_bytes(value);
  last_key_ = key;
  ++count_;
  return true;
}

void PageBuilder::put_bytes(std::string_view bytes) {
  if (bytes.size() > kMaxInline) {
    put_varint(entries_, overflow_.size());
    overflow_.append(bytes);
  } else {
    entries_.append(bytes);
  }
}

std::string PageBuilder::take() {
  std::string page;
  page.reserve(kHeaderBytes + slots_.size() + entries_.size());
  put_byte(page, level_);
  put_fixed(page, slots_.size() / 2, 2);
  put_fixed(page, entries_.size(), 2);
  page.append(slots_).append(entries_);
  count_ = 0;
  slots_.clear();
  entries_.clear();
  return page;
}

void PageCursor::open(const Region& section, uint64_t offset, uint64_t size) {
  section_ = section;
  ByteReader page = section.reader(offset, size);
  level_ = page.byte();
  const uint64_t slot_count = page.fixed(2);
  const uint64_t entries_size = page.fixed(2);
  page.require(slot_count > 0 && entries_size > 0, "a tree page is empty");
  slots_ = page.bytes(2 * slot_count);
  entries_ = page.bytes(entries_size);
  go_to_slot(0);
}

void PageCursor::go_to_slot(size_t slot) {
  const size_t offset = load<uint16_t>(&slots_[2 * slot]);
  section_.require(offset < entries_.size(), "a slot points outside its page");
  rest_ = ByteReader(entries_.substr(offset), section_.origin());
  key_size_ = 0;
  next();
}

void PageCursor::next() {
  valid_ = !rest_.done();
  if (!valid_) return;
  const uint8_t lengths = rest_.byte();
  uint64_t shared = lengths >> 4;
  uint64_t suffix_size = lengths & kHalfByte;
  if (shared == kHalfByte) shared += rest_.varint();
  if (suffix_size == kHalfByte) suffix_size += rest_.varint();
  rest_.require(shared <= key_size_, "a key shares more than the key before it has");
  const std::string_view suffix =
      suffix_size > kMaxInline ? section_.read(rest_.varint(), suffix_size) : rest_.bytes(suffix_size);
  shared_ = shared;
  key_size_ = shared + suffix.size();
  if (key_.size() < key_size_) key_.resize(key_size_);
  std::ranges::copy(suffix, key_.data() + shared);

  const uint64_t value_size = rest_.varint();
  if (value_size > kMaxInline) {
    long_value_ = section_.slice(rest_.varint(), value_size);
  } else {
    long_value_ = {};
    inline_value_ = rest_.bytes(value_size);
  }
}

std::string_view PageCursor::value() const {
  return long_value_.empty() ? inline_value_ : long_value_.read();
}

/// `matched` is how much the key before, which was below `target`, had in common with it.
inline bool PageCursor::is_below(std::string_view target, size_t& matched) const {
  if (shared_ > matched) return true;
  matched = shared_ + shared_prefix(key().substr(shared_), target.substr(shared_));
  return matched < target.size() && (matched == key_size_ || static_cast<uint8_t>(key_[matched]) <
                                                                 static_cast<uint8_t>(target[matched]));
}

void PageCursor::seek(std::string_view target) {
  const uint64_t after = first_where(1, slots_.size() / 2, [&](uint64_t slot) {
    go_to_slot(slot);
    size_t matched = 0;
    return !is_below(target, matched);
  });
  go_to_slot(after - 1);
  for (size_t matched = 0; valid_ && is_below(target, matched);) next();
}

}  // namespace xylem::indexfmt
