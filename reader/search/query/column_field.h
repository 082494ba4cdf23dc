// A field of a search that names a column of the index, as in `mesh:insulin`. It means the elements and
// attributes that the column reads.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/columns/column.h"
#include "reader/view/nodes.h"

namespace xylem::reader::search {

/// Null if the index has none of that name.
const indexfmt::Column* find_column(const Corpus& corpus, std::string_view name);

/// A flag for each path that the column can read.
std::vector<bool> column_paths(Corpus& corpus, const indexfmt::Column& column);

/// Whether its values are numbers or dates.
bool is_ordered(const indexfmt::Column& column);

enum class ColumnSource {
  nodes,          ///< it selects nodes
  text_of_nodes,  ///< it puts its value together from the text of nodes that can be told
  other,
};
ColumnSource source_of(const indexfmt::Column& column);

/// Whether a range on it has to be tested on its value, as no node need have that value.
bool is_computed_quantity(const indexfmt::Column& column);

/// Paths cannot tell `field[@tag='245']` from the other fields. This can, by evaluating the column in each
/// document that it is asked about.
class ColumnNodes {
 public:
  /// Nothing if the paths tell all.
  static std::optional<ColumnNodes> of(Corpus& corpus, std::string_view name);

  /// Whether a token lies in an element that the column reads, or that owns an attribute which it reads.
  bool covers(DocumentView& view, TokenIndex token);

  bool computes_quantity() const { return computes_quantity_; }

  /// The document's value, as text; nothing if it has none of the column's type.
  std::optional<std::string> value(DocumentView& view);

 private:
  class Sources;

  ColumnNodes(Corpus& corpus, const indexfmt::Column& column);

  std::shared_ptr<Sources> sources_;
  const indexfmt::Column* column_;
  bool computes_quantity_;
  uint64_t view_serial_ = 0;
  std::vector<std::pair<TokenIndex, TokenIndex>> ranges_;  // first and last token; in order, and apart
};

}  // namespace xylem::reader::search
