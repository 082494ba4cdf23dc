#include "reader/search/cursors/document_cursor.h"

#include <algorithm>
#include <cassert>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// Beyond this many, as of a wide prefix, lists are better merged than asked one by one.
constexpr size_t kMostStoredLists = 32;
constexpr size_t kMostBlocksToBound = 16;

}  // namespace

std::vector<std::unique_ptr<DocumentCursor>> DocumentCursor::open(Corpus& corpus, const Lists& lists,
                                                                  size_t segment) {
  std::vector<const Lists::Part*> parts;
  for (const Lists::Part& part : lists.parts) {
    if (part.segment == segment) parts.push_back(&part);
  }
  std::ranges::sort(parts, std::greater(), [](const Lists::Part* part) { return part->postings.count; });
  std::vector<std::unique_ptr<DocumentCursor>> cursors;
  Lists rest{lists.lane};
  for (const Lists::Part* part : parts) {
    if (!part->document_list.empty() && cursors.size() < kMostStoredLists) {
      cursors.push_back(std::make_unique<DocumentCursor>(corpus, *part));
    } else {
      rest.parts.push_back(*part);
      rest.count += part->postings.count;
    }
  }
  if (rest.count > 0) cursors.push_back(std::make_unique<DocumentCursor>(corpus, rest));
  return cursors;
}

DocumentCursor::DocumentCursor(Corpus& corpus, const Lists::Part& frequent)
    : corpus_(corpus),
      size_(frequent.postings.count),
      first_document_(corpus.store().coverage(frequent.segment).begin.documents),
      stored_(std::in_place, frequent.document_list, first_document_) {}

DocumentCursor::DocumentCursor(Corpus& corpus, const Lists& of_one_segment)
    : corpus_(corpus),
      size_(of_one_segment.count),
      first_document_(corpus.store().coverage(of_one_segment.parts.front().segment).begin.documents),
      positions_(std::in_place, corpus.store(), of_one_segment),
      lane_(of_one_segment.lane),
      rows_(&corpus.catalog().documents().table(of_one_segment.parts.front().segment)) {}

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
    stored_->load(block_number_, block_);
    loaded_bounds_ = stored_->bounds(block_number_);
  }
  if (block_.size == 0) block_.documents[block_.size++] = derived_end_ = kEnd;
  assert(block_.size <= kBlockValues);
}

void DocumentCursor::derive(uint64_t target) {
  assert(positions_ && rows_ != nullptr);
  derived_bounds_.clear();
  uint64_t row = target - first_document_;
  if (target < derived_end_ || row >= rows_->rows()) return;
  uint64_t position = positions_->seek(DocumentRow::read(*rows_, row).stretch.begin[lane_]);
  while (block_.size < kBlockValues && position != kEnd) {
    row = std::max(row, rows_->upper_bound(end_column(lane_), position));
    if (row >= rows_->rows()) {
      position = kEnd;
      break;
    }
    const Extent stretch = DocumentRow::read(*rows_, row++).stretch;
    const uint64_t below = positions_->rank(stretch.begin[lane_]);
    if (const uint64_t count = positions_->rank(stretch.end()[lane_]) - below; count > 0) {
      block_.documents[block_.size] = first_document_ + row - 1;
      block_.counts[block_.size++] = count;
      add_bound(derived_bounds_, {count, stretch.size.scored_words()});
    }
    position = positions_->seek(stretch.end()[lane_]);
  }
  derived_end_ = position == kEnd ? kEnd : first_document_ + row;
  loaded_bounds_ = derived_bounds_;
}

uint64_t DocumentCursor::block_end(uint64_t from) {
  if (stored_) return find_block(from) ? stored_->last_document(block_number_) + 1 : kEnd;
  seek(from);
  return derived_end_;
}

std::optional<std::span<const CountBound>> DocumentCursor::bounds(uint64_t from, uint64_t end) {
  assert(from < end);
  const std::span<const CountBound> none;
  if (!stored_) {
    if (seek(from) >= end) return none;
    return end <= derived_end_ ? std::optional(loaded_bounds_) : std::nullopt;
  }
  const bool is_loaded = block_.size > 0 && from <= block_.documents[block_.size - 1];
  if ((is_loaded && seek(from) >= end) || !find_block(from)) return none;
  size_t last = block_number_;
  for (; stored_->last_document(last) + 1 < end && last + 1 < stored_->block_count(); ++last) {
    if (last - block_number_ == kMostBlocksToBound) return std::nullopt;
  }
  return stored_->bounds(block_number_, last);
}

}  // namespace xylem::reader::search
