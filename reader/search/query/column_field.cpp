#include "reader/search/query/column_field.h"

#include <algorithm>
#include <array>

#include "reader/xpath/evaluation/evaluator.h"
#include "reader/xpath/planning/read_paths.h"
#include "reader/xpath/syntax/errors.h"
#include "reader/xpath/syntax/parser.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

using xpath::Expr;

xpath::Query parse_column(const Column& column) {
  return xpath::parse(column.path, {}, std::nullopt, xpath::Purpose::run_for_each_node);
}

/// Whether the result of a call is made of the text of its arguments.
bool passes_text_on(const Expr& call) {
  using enum xpath::Function;
  constexpr std::array kOfNames = {name, local_name, namespace_uri};
  return std::ranges::count(kOfNames, call.function) == 0 && !call.may_be(xpath::ItemType::number) &&
         !call.may_be(xpath::ItemType::boolean);
}

/// Whether ColumnNodes::Sources can tell the nodes that the value comes from.
bool is_traceable(const Expr& expr) {
  if (expr.yields_nodes() || expr.is_constant()) return true;
  switch (expr.kind) {
    case Expr::Kind::context_item: return true;
    case Expr::Kind::filter: return is_traceable(expr.operands[0]);
    case Expr::Kind::conditional: return is_traceable(expr.operands[1]) && is_traceable(expr.operands[2]);
    case Expr::Kind::call: return passes_text_on(expr) && std::ranges::all_of(expr.operands, is_traceable);
    case Expr::Kind::cast:
    case Expr::Kind::hoisted:
    case Expr::Kind::map:
    case Expr::Kind::sequence:
    case Expr::Kind::step: return std::ranges::all_of(expr.operands, is_traceable);
    default: return false;
  }
}

bool takes_first(const Expr& filter) {
  const Expr& predicate = filter.operands[1];
  return predicate.is_constant() && predicate.type == xpath::Type::number && predicate.number == 1;
}

}  // namespace

/// Follows a column's expression down to the parts that select nodes, and evaluates those.
class ColumnNodes::Sources {
 public:
  Sources(Corpus& corpus, const Column& column)
      : query_(parse_column(column)), evaluator_(query_, corpus.shared_from_this(), xpath::Mode::indexed) {}

  std::vector<NodeRef> nodes(DocumentView& view, bool only_first) {
    std::vector<NodeRef> found;
    add(query_.root, {&view, {view.root()}}, only_first, found);
    return found;
  }

  std::optional<std::string> first_value(DocumentView& view) {
    std::optional<std::string> value;
    evaluator_.visit_strings(query_.root, {&view, {view.root()}}, [&](std::string_view text) {
      value = trim_space(text);
      return false;
    });
    return value;
  }

 private:
  bool gives_any(const Expr& expr, const xpath::Context& context) {
    return evaluator_.items(expr, context).next() != nullptr;
  }

  /// With `only_first`, those behind the first item.
  void add(const Expr& expr, const xpath::Context& context, bool only_first, std::vector<NodeRef>& out) {
    if (expr.yields_nodes()) {
      for (xpath::ItemStream all = evaluator_.items(expr, context); const xpath::Item* item = all.next();) {
        out.push_back(item->node);
        if (only_first) break;
      }
      return;
    }
    const std::vector<Expr>& operands = expr.operands;
    switch (expr.kind) {
      case Expr::Kind::context_item: return out.push_back(context.node);
      case Expr::Kind::hoisted: return add(operands[0], context, only_first, out);
      case Expr::Kind::filter: return add(operands[0], context, takes_first(expr), out);
      case Expr::Kind::conditional:
        return add(operands[evaluator_.boolean(operands[0], context) ? 1 : 2], context, only_first, out);
      case Expr::Kind::map:
      case Expr::Kind::step: return add_for_each(operands[0], operands[1], context, only_first, out);
      default: break;
    }
    const bool picks_one = only_first && expr.kind == Expr::Kind::sequence;
    for (const Expr& operand : operands) {
      if (picks_one && gives_any(operand, context)) return add(operand, context, true, out);
      if (!picks_one) add(operand, context, false, out);
    }
  }

  void add_for_each(const Expr& subjects, const Expr& value, const xpath::Context& context, bool only_first,
                    std::vector<NodeRef>& out) {
    if (!subjects.yields_nodes()) return add(subjects, context, only_first, out);
    std::vector<NodeRef> nodes;
    add(subjects, context, false, nodes);
    for (const NodeRef node : nodes) {
      const size_t before = out.size();
      add(value, {context.view, node}, only_first, out);
      if (only_first && out.size() > before) return;
    }
  }

  xpath::Query query_;
  xpath::Evaluator evaluator_;
};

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
  xpath::paths_read(summary, parse_column(column).root, roots).for_each([&](PathId path) {
    named[raw(path)] = path != PathId::document;
  });
  return named;
}

bool is_ordered(const Column& column) {
  return column.type == ColumnType::integer || column.type == ColumnType::number ||
         column.type == ColumnType::date;
}

ColumnSource source_of(const Column& column) {
  const xpath::Query query = parse_column(column);
  if (query.root.yields_nodes()) return ColumnSource::nodes;
  return is_traceable(query.root) ? ColumnSource::text_of_nodes : ColumnSource::other;
}

bool is_computed_quantity(const Column& column) {
  return is_ordered(column) && source_of(column) != ColumnSource::nodes;
}

ColumnNodes::ColumnNodes(Corpus& corpus, const Column& column)
    : sources_(std::make_shared<Sources>(corpus, column)),
      column_(&column),
      computes_quantity_(is_computed_quantity(column)) {}

std::optional<ColumnNodes> ColumnNodes::of(Corpus& corpus, std::string_view name) {
  const Column* column = find_column(corpus, name);
  if (column == nullptr || (!is_ordered(*column) && column->path.find_first_of("[( ") == std::string::npos))
    return std::nullopt;
  return ColumnNodes(corpus, *column);
}

std::optional<std::string> ColumnNodes::value(DocumentView& view) {
  try {
    std::optional<std::string> text = sources_->first_value(view);
    if (text && parse_key(column_->type, *text)) return text;
  } catch (const Error& error) {
    if (!xpath::is_of_values(error)) throw;
  }
  return std::nullopt;
}

bool ColumnNodes::covers(DocumentView& view, TokenIndex token) {
  if (std::exchange(view_serial_, view.serial()) != view.serial()) {
    std::vector<std::pair<TokenIndex, TokenIndex>> found;
    for (const NodeRef node : sources_->nodes(view, is_ordered(*column_))) {
      const bool is_text = view.token(node.token).kind == TokenKind::text;
      const TokenIndex first = is_text ? view.parent(node.token) : node.token;
      found.emplace_back(first, is_text || node.is_attribute() ? first : view.last_of(first));
    }
    std::ranges::sort(found);
    ranges_.clear();
    for (const auto& [first, last] : found) {
      if (ranges_.empty() || first > ranges_.back().second) ranges_.emplace_back(first, last);
      ranges_.back().second = std::max(ranges_.back().second, last);
    }
  }
  const auto range = std::ranges::lower_bound(ranges_, token, {}, &std::pair<TokenIndex, TokenIndex>::second);
  return range != ranges_.end() && range->first <= token;
}

}  // namespace xylem::reader::search
