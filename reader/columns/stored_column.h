// Reads a column of an index, as one commit sees it.
//
// Every version that is not a removal has a row in some block. A later block has the later versions of a
// document, so the row that a commit sees is in the last block that has any for it.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "indexfmt/columns/column_block.h"
#include "reader/columns/column_evaluator.h"
#include "reader/view/document_bits.h"

namespace xylem::reader {

/// Not safe to share between threads.
class StoredColumn {
 public:
  struct Place {
    size_t block;
    uint64_t row;
  };

  StoredColumn(const Store& store, const indexfmt::Column& column);

  /// The oldest first.
  std::span<const indexfmt::ColumnBlock> blocks() const { return blocks_; }

  /// REQUIRES: `commit` sees the document.
  Place find(DocumentId document, CommitNumber commit);

  /// Replaces `keys`.
  void read(DocumentId document, CommitNumber commit, Keys& keys);

  /// Visits the rows that `commit` sees of many documents. `open(number, block)` is called for each block
  /// that has any, and returns what to call with each row and its document.
  template <class Open>
  void for_each_row(DocumentBits documents, CommitNumber commit, Open open) {
    const bool sees_all = commit >= store_->manifest().head;
    for (size_t number = blocks_.size(); number-- > 0;) {
      indexfmt::ColumnBlock& block = blocks_[number];
      const DocumentId first = block.document(0);
      const DocumentId last = block.document(block.rows() - 1);
      if (!documents.has_any(first, last)) continue;
      block.preload();
      auto visit = open(number, block);
      const auto take = [&](uint64_t row, DocumentId document) {
        if (!sees_all && block.commit(row) > commit) return false;
        visit(row, document);
        return true;
      };
      if (block.is_consecutive()) {
        documents.take_each(first, last,
                            [&](DocumentId document) { return take(raw(document) - raw(first), document); });
        continue;
      }
      for (uint64_t row = block.rows(); row-- > 0;) {
        const DocumentId document = block.document(row);
        if (documents.contains(document) && take(row, document)) documents.remove(document);
      }
    }
    store_->require(!documents.next(DocumentId{0}), "a column lacks a document");
  }

  /// Counts each of the documents once under each of its values. `counters` has an entry for each block,
  /// which is empty until the block has a count.
  void count_values(const DocumentBits& documents, CommitNumber commit,
                    std::vector<std::vector<uint64_t>>& counters);

 private:
  void skip_blocks_without(DocumentId document);

  const Store* store_;
  std::vector<indexfmt::ColumnBlock> blocks_;
  std::vector<uint64_t> hints_;  // for each block
  // No block from `searched_from_` on has any of the documents in [skipped_begin_, skipped_end_).
  size_t searched_from_ = 0;
  DocumentId skipped_begin_{};
  DocumentId skipped_end_{};
};

/// The columns that all the corpora have, with one name and type. Each is as the first declares it.
std::vector<const indexfmt::Column*> shared_columns(std::span<const std::shared_ptr<Corpus>> corpora);

/// Throws ErrorCode::usage if the index has no column of that name.
const indexfmt::Column& column_named(const Store& store, std::string_view name);

}  // namespace xylem::reader
