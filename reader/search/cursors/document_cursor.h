// How often some words stand in the documents of one shelf, a block of documents at a time.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "reader/lists/tape_cursor.h"
#include "reader/search/cursors/shelves.h"

namespace xylem::reader::search {

/// Reads a stored document list, or else derives one from positions as it goes. Documents are the shelf's row
/// numbers here, and kEnd comes after the last. What it says of a row that is not current means nothing. It
/// only moves forward.
class DocumentCursor {
 public:
  /// Cursors that together cover the parts of `lists` in the shelf's segment.
  static std::vector<std::unique_ptr<DocumentCursor>> open(Corpus& corpus, const Lists& lists,
                                                           const Shelf& shelf);

  /// `positions` is the number of those that the stored list was made from.
  DocumentCursor(Corpus& corpus, const Shelf& shelf, const indexfmt::Region& stored, uint64_t positions);
  DocumentCursor(Corpus& corpus, const Shelf& shelf, const Lists& of_its_segment);

  /// The number of positions.
  uint64_t size() const { return size_; }

  /// Makes it quicker. Counts then mean nothing.
  void ignore_counts() {
    with_counts_ = false;
    block_.counts.fill(0);
  }

  /// The first document from `target` on.
  uint64_t seek(uint64_t target) {
    if (target <= document_ && block_.size > 0) return document_;
    if (block_.size == 0 || target > block_.documents[block_.size - 1]) load(target);
    while (block_.documents[at_] < target) ++at_;
    return document_ = block_.documents[at_];
  }

  /// In the document where the last `seek` ended.
  uint64_t count() const { return block_.counts[at_]; }

  /// Calls `visit(document, count)` for those in [from, end).
  template <class Visit>
  void for_each_in(uint64_t from, uint64_t end, Visit visit) {
    while (from < end && seek(from) < end) {
      size_t at = at_;
      for (const size_t size = block_.size; at < size && block_.documents[at] < end; ++at)
        visit(block_.documents[at], block_.counts[at]);
      document_ = block_.documents[at_ = at - 1];
      from = document_ + 1;
    }
  }

  /// No document from `from` up to this one is in the list. A stored block is not decoded for this, nor for
  /// `bounds`.
  uint64_t first_possible(uint64_t from);

  /// Bounds that hold for all documents in [from, end). They are valid until it moves.
  std::span<const indexfmt::CountBound> bounds(uint64_t from, uint64_t end);

 private:
  bool find_block(uint64_t target);
  void load(uint64_t target);
  void derive(uint64_t target);

  Corpus& corpus_;
  uint64_t size_;
  uint64_t first_document_;

  std::optional<indexfmt::DocumentList> stored_;
  size_t block_number_ = 0;
  bool with_counts_ = true;

  std::optional<TapeCursor> positions_;
  Lane lane_{};
  const indexfmt::Table* rows_ = nullptr;
  indexfmt::CountBound derived_bound_;  // of the block
  indexfmt::CountBound any_bound_{size_, 0};
  uint64_t derived_end_ = 0;

  indexfmt::DocumentList::Block block_;
  size_t at_ = 0;
  uint64_t document_ = 0;
};

}  // namespace xylem::reader::search
