// One page of a B+-tree.
//
//   page  := level:u8 slot_count:u16 entries_size:u16 slot:u16* entry* padding
//   entry := lengths key_suffix value_size:varint value
//
// A key shares a prefix with the key before it, except at every 32nd entry, whose offset is in a slot,
// so a search bisects the slots and then scans. `lengths` is a byte with the shared length in its high half
// and the suffix length in its low half; a half of 15 is followed by the rest as a varint. A suffix or value
// over kMaxInline bytes lies elsewhere in the section, and a varint offset stands in its place.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "indexfmt/segment/region.h"
#include "indexfmt/segment/sink.h"

namespace xylem::indexfmt {

/// Small enough that any page holds at least two entries, so that each level is smaller than the one below.
inline constexpr size_t kMaxInline = 960;

size_t shared_prefix(std::string_view a, std::string_view b);

class PageBuilder {
 public:
  /// Long keys and values go to `overflow`.
  PageBuilder(uint8_t level, Sink& overflow) : level_(level), overflow_(overflow) {}

  bool empty() const { return count_ == 0; }
  std::string_view last_key() const { return last_key_; }

  /// False if the page is full. Keys must ascend.
  bool add(std::string_view key, std::string_view value);

  /// The page without padding. The builder then starts another.
  std::string take();

 private:
  void put_bytes(std::string_view bytes);

  uint8_t level_;
  Sink& overflow_;
  size_t count_ = 0;
  std::string slots_;
  std::string entries_;
  std::string last_key_;
};

class PageCursor {
 public:
  /// Stands on the first entry of the page at `offset` in `section`.
  void open(const Region& section, uint64_t offset, uint64_t size);

  unsigned level() const { return level_; }
  bool valid() const { return valid_; }
  std::string_view key() const { return {key_.data(), key_size_}; }
  std::string_view value() const;

  void next();

  /// Moves to the first entry whose key is not below `target`, or past the end.
  void seek(std::string_view target);

 private:
  void go_to_slot(size_t slot);
  bool is_below(std::string_view target, size_t& matched) const;

  Region section_;
  unsigned level_ = 0;
  std::string_view slots_;
  std::string_view entries_;
  ByteReader rest_;
  bool valid_ = false;
  std::string key_;  // only ever grows; the key is its first key_size_ bytes
  size_t key_size_ = 0;
  size_t shared_ = 0;  // with the key before
  std::string_view inline_value_;
  Region long_value_;
};

}  // namespace xylem::indexfmt
