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

 private:
  const Store* store_;
  std::vector<indexfmt::ColumnBlock> blocks_;
  std::vector<uint64_t> hints_;  // for each block
};

/// The columns that all the corpora have, with one name and type. Each is as the first declares it.
std::vector<const indexfmt::Column*> shared_columns(std::span<const std::shared_ptr<Corpus>> corpora);

/// Throws ErrorCode::usage if the index has no column of that name.
const indexfmt::Column& column_named(const Store& store, std::string_view name);

}  // namespace xylem::reader
