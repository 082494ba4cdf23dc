#include "pipeline/inversion/posting_chunk.h"

namespace xylem::pipeline {

void PostingChunk::push_long(std::string_view head, std::string_view rest, uint32_t position, uint32_t note) {
  long_keys_.push_back({postings_.size(), head.size() + rest.size()});
  long_key_bytes_.append(head).append(rest);
  push(TermKey(), position, note);
}

void PostingChunk::point_to_long_keys() {
  std::string_view bytes = long_key_bytes_;
  for (const auto& [posting, size] : long_keys_) {
    postings_[posting].key = TermKey(bytes.substr(0, size));
    bytes.remove_prefix(size);
  }
}

void PostingChunk::add(std::span<const Posting> batch, TermTable& table, std::span<TermId, kBatch> ids) {
  std::array<uint32_t, kBatch> hashes;
  for (size_t i = 0; i < batch.size(); ++i) table.fetch_slot(hashes[i] = batch[i].key.hash());
  for (size_t i = 0; i < batch.size(); ++i) table.fetch_term(hashes[i]);
  for (size_t i = 0; i < batch.size(); ++i) {
    ids[i] = table.find_or_add(batch[i].key, hashes[i]);
    indexfmt::prefetch(table[ids[i]].tail);
  }
  for (size_t i = 0; i < batch.size(); ++i) table.add_position(table[ids[i]], batch[i].position);
}

}  // namespace xylem::pipeline
