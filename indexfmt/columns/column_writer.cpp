#include "indexfmt/columns/column_writer.h"

#include <algorithm>
#include <tuple>

namespace xylem::indexfmt {
namespace {

/// Joining blocks takes some ten times their size in memory, so larger ones are copied as they are.
constexpr uint64_t kMostJoinedBytes = uint64_t{512} << 10;
constexpr uint64_t kMostJoinedRows = uint64_t{1} << 16;

void copy_block(const Region& bytes, Sink& sink) {
  constexpr uint64_t kPart = uint64_t{1} << 20;
  for (uint64_t at = 0; at < bytes.size(); at += kPart)
    sink.append(bytes.read(at, std::min(kPart, bytes.size() - at)));
}

void write_joined(std::span<const ColumnBlock> blocks, Sink& sink) {
  if (blocks.size() == 1) return copy_block(blocks.front().bytes(), sink);
  ColumnWriter writer(blocks.front().column_id());
  for (const ColumnBlock& block : blocks) writer.add_rows(block);
  writer.flush(sink);
}

/// How many blocks from the front to join: at least one.
size_t joinable(std::span<const ColumnBlock> blocks) {
  uint64_t bytes = 0;
  uint64_t rows = 0;
  size_t count = 0;
  for (; count < blocks.size(); ++count) {
    bytes += blocks[count].bytes().size();
    rows += blocks[count].rows();
    if (bytes > kMostJoinedBytes || rows > kMostJoinedRows) break;
  }
  return std::max<size_t>(count, 1);
}

}  // namespace

uint32_t ColumnWriter::id_of(const std::string& key) {
  const auto [entry, is_new] = ids_.try_emplace(key, static_cast<uint32_t>(ids_.size()));
  if (is_new) key_bytes_ += key.size();
  return entry->second;
}

void ColumnWriter::add_row(DocumentId document, CommitNumber commit, std::span<const std::string> keys) {
  rows_.push_back({document, commit, key_ids_.size(), key_ids_.size() + keys.size()});
  for (const std::string& key : keys) key_ids_.push_back(id_of(key));
}

void ColumnWriter::add_rows(const ColumnBlock& block) {
  std::vector<uint32_t> ids;
  block.for_each_key([&](const std::string& key) { ids.push_back(id_of(key)); });
  for (uint64_t row = 0; row < block.rows(); ++row) {
    const size_t begin = key_ids_.size();
    block.for_each_ordinal(row, [&](Ordinal ordinal) { key_ids_.push_back(ids[ordinal]); });
    rows_.push_back({block.document(row), block.commit(row), begin, key_ids_.size()});
  }
}

uint64_t ColumnWriter::memory() const {
  return 2 * key_bytes_ + 96 * ids_.size() + 80 * rows_.size() + 16 * key_ids_.size();
}

void ColumnWriter::sort_rows() {
  const auto version = [](const Row& row) { return std::pair(row.document, row.commit); };
  if (!std::ranges::is_sorted(rows_, {}, version)) std::ranges::stable_sort(rows_, {}, version);
  // From the back, so that the later of two rows stays.
  const auto kept_end = std::unique(rows_.rbegin(), rows_.rend(),
                                    [&](const Row& a, const Row& b) { return version(a) == version(b); });
  rows_.erase(rows_.begin(), kept_end.base());
}

std::vector<Ordinal> ColumnWriter::write_dictionary(std::string& dictionary,
                                                    std::vector<uint64_t>& buckets) const {
  std::vector<std::pair<std::string_view, uint32_t>> sorted(ids_.begin(), ids_.end());
  std::ranges::sort(sorted);
  std::vector<Ordinal> ordinals(sorted.size());
  std::string_view previous;
  for (Ordinal ordinal = 0; ordinal < sorted.size(); ++ordinal) {
    const auto [key, id] = sorted[ordinal];
    if (ordinal % kKeysInBucket == 0) {
      buckets.push_back(dictionary.size());
      previous = {};
    }
    const auto shared = static_cast<size_t>(std::ranges::mismatch(key, previous).in1 - key.begin());
    put_varint(dictionary, shared);
    put_string(dictionary, key.substr(shared));
    ordinals[id] = ordinal;
    previous = key;
  }
  return ordinals;
}

void ColumnWriter::flush(Sink& sink) {
  if (rows_.empty()) return;
  sort_rows();
  std::string dictionary;
  std::vector<uint64_t> documents, commits, ends, ordinals, buckets;
  const std::vector<Ordinal> ordinal_of = write_dictionary(dictionary, buckets);
  const bool has_lists = std::ranges::any_of(rows_, [](const Row& row) { return row.end - row.begin > 1; });
  for (const Row& row : rows_) {
    documents.push_back(raw(row.document));
    commits.push_back(row.commit);
    if (has_lists) {
      for (size_t i = row.begin; i < row.end; ++i) ordinals.push_back(ordinal_of[key_ids_[i]]);
      ends.push_back(ordinals.size());
    } else {
      ordinals.push_back(row.begin == row.end ? 0 : uint64_t{ordinal_of[key_ids_[row.begin]]} + 1);
    }
  }

  std::string header(1, '\0');
  std::string arrays;
  put_fixed(header, column_id_, 8);
  put_varint(header, ids_.size());
  put_varint(header, dictionary.size());
  for (const auto* array : {&documents, &commits, &ends, &ordinals, &buckets})
    put_packed_array(header, arrays, *array);
  assert(header.size() <= 256);
  header[0] = static_cast<char>(header.size() - 1);
  for (const std::string* part : {&header, &arrays, &dictionary}) sink.append(*part);
  *this = ColumnWriter(column_id_);
}

void merge_columns(std::span<const Region> sections, std::span<const uint64_t> column_ids, Sink& sink,
                   const std::function<void(uint64_t)>& progress) {
  std::vector<std::vector<ColumnBlock>> by_column(column_ids.size());
  for (const Region& section : sections) {
    for (const ColumnBlock& block : ColumnBlock::all_in(section)) {
      const auto id = std::ranges::find(column_ids, block.column_id());
      if (id != column_ids.end()) by_column[id - column_ids.begin()].push_back(block);
    }
  }
  for (std::span<const ColumnBlock> blocks : by_column) {
    while (!blocks.empty()) {
      const size_t count = joinable(blocks);
      const uint64_t before = sink.size();
      write_joined(blocks.first(count), sink);
      progress(sink.size() - before);
      blocks = blocks.subspan(count);
    }
  }
}

}  // namespace xylem::indexfmt
