#include "reader/xpath/relative_expression.h"

#include <cassert>

#include "reader/xpath/evaluation/evaluator.h"
#include "reader/xpath/syntax/parser.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

RelativeExpression::Item plain_item(const xpath::Item& item) {
  switch (item.type) {
    case xpath::ItemType::node: return item.node;
    case xpath::ItemType::boolean: return item.number != 0;
    case xpath::ItemType::number: return item.number;
    default: return std::string_view(item.text);
  }
}

}  // namespace

struct RelativeExpression::Compiled {
  Compiled(std::shared_ptr<Corpus> corpus, xpath::Query parsed)
      : query(std::move(parsed)), evaluator(query, std::move(corpus), xpath::Mode::indexed) {}

  xpath::Context context(DocumentView& view, NodeRef node) const {
    assert(&view.corpus() == &evaluator.corpus());
    return {&view, node};
  }

  xpath::Query query;
  xpath::Evaluator evaluator;
};

RelativeExpression::RelativeExpression(std::shared_ptr<Corpus> corpus, std::string_view text,
                                       const QueryOptions& options)
    : compiled_(std::make_unique<Compiled>(
          std::move(corpus), xpath::parse(text, options, std::nullopt, xpath::Purpose::run_for_each_node))) {}

RelativeExpression::RelativeExpression(RelativeExpression&&) noexcept = default;
RelativeExpression& RelativeExpression::operator=(RelativeExpression&&) noexcept = default;
RelativeExpression::~RelativeExpression() = default;

bool RelativeExpression::yields_nodes() const { return compiled_->query.root.yields_nodes(); }

bool RelativeExpression::for_each_item(DocumentView& view, NodeRef context,
                                       xpath::FunctionRef<bool(const Item&)> visit) {
  const xpath::Expr& root = compiled_->query.root;
  xpath::Evaluator& evaluator = compiled_->evaluator;
  const xpath::Context focus = compiled_->context(view, context);
  switch (root.type) {
    case xpath::Type::nodes:
      return evaluator.visit_nodes(root, focus, xpath::Evaluator::Order::document,
                                   [&](DocumentView&, NodeRef node) { return visit(node); });
    case xpath::Type::boolean: return visit(evaluator.boolean(root, focus));
    case xpath::Type::number: return visit(evaluator.number(root, focus));
    case xpath::Type::items:
      for (xpath::ItemStream all = evaluator.items(root, focus); const xpath::Item* item = all.next();) {
        if (!visit(plain_item(*item))) return false;
      }
      return true;
    default: return evaluator.visit_strings(root, focus, [&](std::string_view text) { return visit(text); });
  }
}

bool RelativeExpression::for_each_string(DocumentView& view, NodeRef context,
                                         xpath::FunctionRef<bool(std::string_view)> visit) {
  return compiled_->evaluator.visit_strings(compiled_->query.root, compiled_->context(view, context), visit);
}

}  // namespace xylem::reader
