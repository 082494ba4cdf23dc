#include "reader/search/query/column_field.h"

#include <algorithm>

#include "reader/xpath/planning/read_paths.h"
#include "reader/xpath/syntax/parser.h"

namespace xylem::reader::search {

using namespace indexfmt;

const Column* find_column(const Corpus& corpus, std::string_view name) {
  const auto& columns = corpus.store().settings().columns;
  const auto found = std::ranges::find(columns, name, &Column::name);
  return found == columns.end() ? nullptr : &*found;
}

std::vector<bool> column_paths(Corpus& corpus, const Column& column) {
  const PathSummary& summary = corpus.summary();
  xpath::PathSet document(summary);
  document.add(PathId::document);
  const xpath::PathSet roots = xpath::children_of(summary, document);
  std::vector<bool> named(summary.size());
  xpath::paths_read(summary, xpath::parse(column.path, {}).root, roots).for_each([&](PathId path) {
    named[raw(path)] = path != PathId::document;
  });
  return named;
}

std::optional<ColumnNodes> ColumnNodes::of(Corpus& corpus, std::string_view name) {
  const Column* column = find_column(corpus, name);
  if (column == nullptr || column->path.find('[') == std::string::npos) return std::nullopt;
  RelativeExpression expression(corpus.shared_from_this(), column->path, {});
  return expression.yields_nodes() ? std::optional(ColumnNodes(std::move(expression))) : std::nullopt;
}

bool ColumnNodes::covers(DocumentView& view, TokenIndex token) {
  if (std::exchange(view_serial_, view.serial()) != view.serial()) {
    ranges_.clear();
    expression_.for_each_item(view, {view.root()}, [&](const RelativeExpression::Item& item) {
      const NodeRef node = std::get<NodeRef>(item);
      const bool is_text = view.token(node.token).kind == TokenKind::text;
      const TokenIndex first = is_text ? view.parent(node.token) : node.token;
      if (ranges_.empty() || first > ranges_.back().second)
        ranges_.emplace_back(first, node.is_attribute() ? first : view.last_of(first));
      return true;
    });
  }
  const auto range = std::ranges::lower_bound(ranges_, token, {}, &std::pair<TokenIndex, TokenIndex>::second);
  return range != ranges_.end() && range->first <= token;
}

}  // namespace xylem::reader::search
