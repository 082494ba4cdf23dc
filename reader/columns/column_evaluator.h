// Computes a column's values from a document. The columns of a query and those that an index stores both come
// from here, so they cannot differ.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "indexfmt/columns/column.h"
#include "reader/xpath/relative_expression.h"
#include "xylem/rows.h"

namespace xylem::reader {

/// The values of one cell, as keys (indexfmt/columns/column.h). Only a list has more than one.
using Keys = std::vector<std::string>;

/// The most that one cell may hold. Each item counts for its bytes and for those of a std::string.
inline constexpr size_t kMostCellBytes = size_t{128} << 20;

/// The cells of one column that were left empty because their value could not be taken.
struct CellFaults {
  /// Keeps the earlier example.
  void add(const CellFaults& later);

  /// One sentence, unless there was no fault.
  std::optional<std::string> warning(const indexfmt::Column& column) const;

  uint64_t count = 0;
  std::string example;  ///< the first, with its document
};

/// Belongs to one corpus and its thread.
class ColumnEvaluator {
 public:
  /// Throws ErrorCode::syntax. `column` must outlive it.
  ColumnEvaluator(const std::shared_ptr<Corpus>& corpus, const indexfmt::Column& column,
                  const QueryOptions& options);

  /// Replaces `keys`. Throws ErrorCode::limit past kMostCellBytes, and whatever the expression throws.
  void evaluate(DocumentView& view, NodeRef context, Keys& keys);

  /// The same, but a failure of the expression gives an empty cell and counts as a fault.
  void evaluate_leniently(DocumentView& view, NodeRef context, Keys& keys);

  /// Those since the last call.
  CellFaults take_faults() { return std::exchange(faults_, {}); }

 private:
  void gather(DocumentView& view, NodeRef context, Keys& keys);
  void note_fault(DocumentView& view, std::string_view what);

  const indexfmt::Column* column_;
  RelativeExpression expression_;
  CellFaults faults_;
};

FieldType field_type_of(indexfmt::ColumnType type);

/// The value that one key stands for. A list's is text.
Cell value_of(indexfmt::ColumnType type, std::string key);

/// It may move from `keys`.
Cell cell_of(indexfmt::ColumnType type, Keys& keys);

}  // namespace xylem::reader
