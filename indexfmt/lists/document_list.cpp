#include "indexfmt/lists/document_list.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xylem::indexfmt {

void add_bound(std::vector<CountBound>& bounds, CountBound document) {
  const auto above =
      std::ranges::find_if(bounds, [&](CountBound bound) { return bound.count >= document.count; });
  if (above != bounds.end() && above->length <= document.length) return;
  std::erase_if(bounds, [&](CountBound bound) {
    return bound.count <= document.count && bound.length >= document.length;
  });
  bounds.insert(std::ranges::lower_bound(bounds, document.count, {}, &CountBound::count), document);
}

void DocumentListWriter::add(uint64_t document, uint64_t count, uint64_t length) {
  assert(count > 0 && document >= next_);
  gaps_[count_ % kBlockValues] = document - next_;
  counts_[count_ % kBlockValues] = count - 1;
  next_ = document + 1;
  add_bound(bounds_, {count, length});
  if (++count_ % kBlockValues == 0) write_block(kBlockValues);
}

void DocumentListWriter::write_block(size_t size) {
  const size_t begin = blocks_.size();
  put_block(blocks_, std::span(gaps_).first(size));
  put_block(blocks_, std::span(counts_).first(size));
  put_varint(summaries_, next_ - 1 - std::exchange(block_floor_, next_));
  put_varint(summaries_, blocks_.size() - begin);
  put_varint(summaries_, bounds_.size());
  CountBound previous;
  for (const CountBound& bound : bounds_) {
    put_varint(summaries_, bound.count - previous.count);
    put_varint(summaries_, bound.length - previous.length);
    previous = bound;
  }
  bounds_.clear();
}

std::string DocumentListWriter::finish() {
  if (count_ % kBlockValues != 0) write_block(count_ % kBlockValues);
  std::string list;
  put_varint(list, count_);
  put_string(list, summaries_);
  list.append(blocks_);
  count_ = next_ = block_floor_ = 0;
  summaries_.clear();
  blocks_.clear();
  return list;
}

DocumentList::DocumentList(Region region, uint64_t base) : base_(base) {
  const std::string_view head_bytes = region.read(0, std::min<uint64_t>(region.size(), 20));
  ByteReader head(head_bytes, region.origin());
  count_ = head.varint();
  const uint64_t summaries_size = head.varint();
  const uint64_t summaries_at = head_bytes.size() - head.rest().size();
  ByteReader in = region.reader(summaries_at, summaries_size);
  blocks_ = region.slice(summaries_at + summaries_size, region.size() - summaries_at - summaries_size);

  constexpr size_t kLeastSummaryBytes = 5;
  summaries_.reserve(
      std::min<uint64_t>(divide_up(count_, kBlockValues), summaries_size / kLeastSummaryBytes));
  bounds_.reserve(summaries_size / 2);
  uint64_t next = base;
  uint64_t block_end = 0;
  while (!in.done()) {
    const uint64_t gap = in.varint();
    in.require(gap >> 48 == 0, "a document number is out of range");
    next += gap + 1;
    block_end += in.varint();
    CountBound bound;
    for (size_t i = in.count(); i > 0; --i) {
      bound.count += in.varint();
      bound.length += in.varint();
      bounds_.push_back(bound);
    }
    summaries_.push_back({next - 1, block_end, bounds_.size()});
  }
  in.require(summaries_.size() == divide_up(count_, kBlockValues), "a document list lacks a block");
}

Region DocumentList::after(const Region& region) {
  const DocumentList list(region, 0);
  const uint64_t end = list.summaries_.empty() ? 0 : list.summaries_.back().block_end;
  return list.blocks_.slice(end, list.blocks_.size() - end);
}

std::span<const CountBound> DocumentList::bounds(size_t first_block, size_t last_block) const {
  assert(first_block <= last_block && last_block < block_count());
  const size_t begin = first_block == 0 ? 0 : summaries_[first_block - 1].bounds_end;
  return std::span(bounds_).subspan(begin, summaries_[last_block].bounds_end - begin);
}

void DocumentList::load(size_t block, Block& out, bool with_counts) const {
  assert(block < block_count());
  const uint64_t begin = block == 0 ? 0 : summaries_[block - 1].block_end;
  ByteReader in = blocks_.reader(begin, summaries_[block].block_end - begin);
  out.size = std::min<uint64_t>(kBlockValues, count_ - block * kBlockValues);
  read_block(in, std::span(out.documents).first(out.size));
  if (with_counts) {
    read_block(in, std::span(out.counts).first(out.size));
    for (size_t i = 0; i < out.size; ++i) ++out.counts[i];
  }
  uint64_t next = block == 0 ? base_ : last_document(block - 1) + 1;
  uint64_t any = 0;
  for (size_t i = 0; i < out.size; ++i) {
    any |= out.documents[i];
    out.documents[i] += next;
    next = out.documents[i] + 1;
  }
  in.require(any >> 48 == 0 && next - 1 == last_document(block),
             "a document list disagrees with its summary");
}

}  // namespace xylem::indexfmt
