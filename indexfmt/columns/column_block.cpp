#include "indexfmt/columns/column_block.h"

#include <array>
#include <cstring>
#include <utility>

#include "indexfmt/codec/search.h"

namespace xylem::indexfmt {
namespace {

constexpr const char* kSharesTooMuch = "a column's key shares more than there is";

/// Turns `key` into the one after it.
void read_next_key(ByteReader& entries, std::string& key) {
  const uint64_t shared = entries.varint();
  entries.require(shared <= key.size(), kSharesTooMuch);
  key.erase(shared).append(entries.string());
}

}  // namespace

std::vector<ColumnBlock> ColumnBlock::all_in(Region section) {
  std::vector<ColumnBlock> blocks;
  for (uint64_t at = 0; at < section.size(); at += blocks.back().bytes_.size())
    blocks.push_back(ColumnBlock(section.slice(at, section.size() - at)));
  return blocks;
}

ColumnBlock::ColumnBlock(Region rest) {
  const uint64_t data_at = 1 + rest.reader(0, 1).byte();
  ByteReader header = rest.reader(1, data_at - 1);
  Region data = rest.slice(data_at, rest.size() - data_at);
  column_id_ = header.fixed(8);
  key_count_ = header.varint32();
  const uint64_t dictionary_size = header.varint();
  for (PackedArray* array : {&documents_, &commits_, &ends_, &ordinals_, &buckets_})
    *array = PackedArray(header, data);
  dictionary_ = data.slice(0, dictionary_size);
  bytes_ = rest.slice(0, rest.size() - data.size() + dictionary_size);
  header.require(rows() > 0 && commits_.size() == rows() &&
                     (ends_.size() == 0 ? ordinals_.size() : ends_.size()) == rows() &&
                     key_count_ <= dictionary_size && buckets_.size() == divide_up(key_count_, kKeysInBucket),
                 "a column's parts differ in size");
  first_document_ = document(0);
  last_document_ = document(rows() - 1);
}

std::optional<uint64_t> ColumnBlock::find(DocumentId document, CommitNumber commit, uint64_t& hint) const {
  if (document < first_document_ || document > last_document_) return std::nullopt;
  if (documents_.is_consecutive()) {
    const uint64_t row = raw(document) - raw(first_document_);
    return commits_[row] <= commit ? std::optional(row) : std::nullopt;
  }
  const auto is_later = [&](uint64_t row) {
    const DocumentId own = DocumentId{documents_[row]};
    return own != document ? own > document : commits_[row] > commit;
  };
  // Documents are mostly asked for in order, so the next answer lies near the last.
  hint = hint > 0 && !is_later(hint - 1) ? first_near_where(hint, rows(), is_later)
                                         : first_where(0, rows(), is_later);
  return hint > 0 && documents_[hint - 1] == raw(document) ? std::optional(hint - 1) : std::nullopt;
}

std::string ColumnBlock::key(Ordinal ordinal) const {
  assert(ordinal < key_count_);
  const uint64_t bucket = ordinal / kKeysInBucket;
  const uint64_t begin = buckets_[bucket];
  const uint64_t end = bucket + 1 < buckets_.size() ? buckets_[bucket + 1] : dictionary_.size();
  ByteReader entries = dictionary_.reader(begin, end - begin);
  struct Entry {
    size_t shared;
    const char* suffix;
  };
  std::array<Entry, kKeysInBucket> before;
  const uint32_t count = ordinal % kKeysInBucket + 1;
  size_t size = 0;
  for (uint32_t i = 0; i < count; ++i) {
    const uint64_t shared = entries.varint();
    entries.require(shared <= size, kSharesTooMuch);
    const std::string_view suffix = entries.string();
    before[i] = {shared, suffix.data()};
    size = shared + suffix.size();
  }
  // Filled from its end, so that each byte is copied once.
  std::string key(size, '\0');
  for (uint32_t i = count; size > 0;) {
    const auto [shared, suffix] = before[--i];
    if (shared < size) std::memcpy(&key[shared], suffix, std::exchange(size, shared) - shared);
  }
  return key;
}

void ColumnBlock::for_each_key(const std::function<void(const std::string&)>& visit) const {
  ByteReader entries = dictionary_.reader();
  std::string key;
  for (Ordinal ordinal = 0; ordinal < key_count_; ++ordinal) {
    read_next_key(entries, key);
    visit(key);
  }
}

Ordinal ColumnBlock::rank(std::string_view key) const {
  return static_cast<Ordinal>(first_where(
      0, key_count_, [&](uint64_t ordinal) { return this->key(static_cast<Ordinal>(ordinal)) >= key; }));
}

}  // namespace xylem::indexfmt
