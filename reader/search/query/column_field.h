// A field of a search that names a column of the index, as in `mesh:insulin`. It means the elements and
// attributes that the column reads.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "indexfmt/columns/column.h"
#include "reader/xpath/relative_expression.h"

namespace xylem::reader::search {

/// Null if the index has none of that name.
const indexfmt::Column* find_column(const Corpus& corpus, std::string_view name);

/// A flag for each path that the column can read.
std::vector<bool> column_paths(Corpus& corpus, const indexfmt::Column& column);

/// Paths cannot tell `field[@tag='245']` from the other fields. This can, by evaluating the column in each
/// document that it is asked about.
class ColumnNodes {
 public:
  /// Nothing if the paths tell all, or if the column computes a value and so has no nodes to tell by.
  static std::optional<ColumnNodes> of(Corpus& corpus, std::string_view name);

  /// Whether a token lies in an element that the column reads, or that owns an attribute which it reads.
  bool covers(DocumentView& view, TokenIndex token);

 private:
  explicit ColumnNodes(RelativeExpression expression) : expression_(std::move(expression)) {}

  RelativeExpression expression_;
  uint64_t view_serial_ = 0;
  std::vector<std::pair<TokenIndex, TokenIndex>> ranges_;  // first and last token; in order, and apart
};

}  // namespace xylem::reader::search
