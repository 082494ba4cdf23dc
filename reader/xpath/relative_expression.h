// An XPath expression that is compiled once and then evaluated for many nodes: a column, or a key to group
// by. The node is the context, and `/` is its document.
#pragma once

#include <memory>
#include <string_view>
#include <variant>

#include "reader/view/nodes.h"
#include "reader/xpath/evaluation/function_ref.h"
#include "xylem/query.h"

namespace xylem::reader {

/// Belongs to one corpus and its thread. Any number may be used side by side.
class RelativeExpression {
 public:
  /// A node is of the context's document. A string is valid until the next read of bytes, and at most until
  /// the visitor returns. A date comes as its text.
  using Item = std::variant<NodeRef, bool, double, std::string_view>;

  /// Throws ErrorCode::syntax. Of `options` it takes the variables, the namespaces and the limit on nesting.
  RelativeExpression(std::shared_ptr<Corpus> corpus, std::string_view text, const QueryOptions& options);
  RelativeExpression(RelativeExpression&&) noexcept;
  RelativeExpression& operator=(RelativeExpression&&) noexcept;
  ~RelativeExpression();

  /// Whether every item is a node, whatever the context.
  bool yields_nodes() const;

  /// Visits the items, or their strings, in order, until `visit` returns false; then it returns false too.
  /// REQUIRES: `view` is of the corpus, and `visit` does not evaluate this same expression.
  bool for_each_item(DocumentView& view, NodeRef context, xpath::FunctionRef<bool(const Item&)> visit);
  bool for_each_string(DocumentView& view, NodeRef context, xpath::FunctionRef<bool(std::string_view)> visit);

 private:
  struct Compiled;

  std::unique_ptr<Compiled> compiled_;
};

}  // namespace xylem::reader
