#include "reader/search/cursors/document_cursor.h"

#include <algorithm>
#include <cassert>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// Beyond this many, as of a wide prefix, lists are better merged than asked one by one.
constexpr size_t kMostStoredLists = 32;

}  // namespace

std::vector<std::unique_ptr<DocumentCursor>> DocumentCursor::open(Corpus& corpus, const Lists& lists,
                                                                  const Shelf& shelf) {
  std::vector<const Lists::Part*> parts;
  for (const Lists::Part& part : lists.parts) {
    if (part.segment == shelf.segment) parts.push_back(&part);
  }
  std::ranges::sort(parts, std::greater(), [](const Lists::Part* part) { return part->postings.count; });
  std::vector<std::unique_ptr<DocumentCursor>> cursors;
  Lists rest{lists.lane};
  for (const Lists::Part* part : parts) {
    Region stored = cursors.size() < kMostStoredLists ? part->document_list : Region();
    if (shelf.has_runs && !stored.empty()) stored = DocumentList::after(stored);
    if (!stored.empty()) {
      cursors.push_back(std::make_unique<DocumentCursor>(corpus, shelf, stored, part->postings.count));
    } else {
      rest.parts.push_back(*part);
      rest.count += part->postings.count;
    }
  }
  if (rest.count > 0) cursors.push_back(std::make_unique<DocumentCursor>(corpus, shelf, rest));
  return cursors;
}

DocumentCursor::DocumentCursor(Corpus& corpus, const Shelf& shelf, const Region& stored, uint64_t positions)
    : corpus_(corpus),
      size_(positions),
      first_document_(shelf.begin),
      stored_(std::in_place, stored, shelf.begin) {}

DocumentCursor::DocumentCursor(Corpus& corpus, const Shelf& shelf, const Lists& of_its_segment)
    : corpus_(corpus),
      size_(of_its_segment.count),
      first_document_(shelf.begin),
      positions_(std::in_place, corpus.store(), of_its_segment),
      lane_(of_its_segment.lane),
      rows_(&shelf.table(corpus)) {}

bool DocumentCursor::find_block(uint64_t target) {
  block_number_ = first_near_where(block_number_, stored_->block_count(),
                                   [&](uint64_t block) { return stored_->last_document(block) >= target; });
  return block_number_ < stored_->block_count();
}

void DocumentCursor::load(uint64_t target) {
  corpus_.poll();
  at_ = block_.size = 0;
  if (!stored_) {
    derive(target);
  } else if (find_block(target)) {
    stored_->load(block_number_, block_, with_counts_);
  }
  if (block_.size == 0) block_.documents[block_.size++] = derived_end_ = kEnd;
  assert(block_.size <= kBlockValues);
}

void DocumentCursor::derive(uint64_t target) {
  assert(positions_ && rows_ != nullptr);
  derived_bound_ = {};
  uint64_t row = target - first_document_;
  if (target < derived_end_ || row >= rows_->rows()) return;
  uint64_t position =
      positions_->seek(rows_->get(row, end_column(lane_)) - rows_->get(row, size_column(lane_)));
  while (block_.size < kBlockValues && position != kEnd) {
    row = std::max(row, rows_->upper_bound(end_column(lane_), position, row));
    if (row >= rows_->rows()) {
      position = kEnd;
      break;
    }
    const uint64_t end = rows_->get(row, end_column(lane_));
    const uint64_t begin = end - rows_->get(row++, size_column(lane_));
    // Before its beginning lie the stretches of the other table.
    if (position < begin) position = positions_->seek(begin);
    if (position >= end) continue;
    uint64_t count = 1;
    if (const uint64_t second = position = positions_->seek(position + 1); second < end) {
      const uint64_t before = positions_->rank(second);
      count += positions_->rank(end) - before;
      position = positions_->seek(end);
    }
    block_.documents[block_.size] = first_document_ + row - 1;
    block_.counts[block_.size++] = count;
    derived_bound_.count = std::max(derived_bound_.count, count);
  }
  derived_end_ = position == kEnd ? kEnd : first_document_ + row;
}

uint64_t DocumentCursor::first_possible(uint64_t from) {
  if (!stored_ || (block_.size > 0 && from <= block_.documents[block_.size - 1])) return seek(from);
  return find_block(from) ? from : kEnd;
}

std::span<const CountBound> DocumentCursor::bounds(uint64_t from, uint64_t end) {
  assert(from < end);
  if (first_possible(from) >= end) return {};
  if (!stored_) return {end <= derived_end_ ? &derived_bound_ : &any_bound_, 1};
  size_t last = block_number_;
  while (stored_->last_document(last) + 1 < end && last + 1 < stored_->block_count()) ++last;
  return stored_->bounds(block_number_, last);
}

}  // namespace xylem::reader::search
