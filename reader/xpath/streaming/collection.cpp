#include "reader/xpath/streaming/collection.h"

#include <algorithm>

#include "reader/xpath/streaming/streams.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Kind = Expr::Kind;

/// A union of more paths is evaluated in each document, which takes less memory than a plan for each.
constexpr size_t kMostPlannedOperands = 64;

/// Whether its nodes in one document depend on the other documents.
bool spans_documents(const Expr& nodes) {
  if (nodes.kind == Kind::filter) return true;
  return nodes.kind != Kind::call && std::ranges::any_of(nodes.operands, spans_documents);
}

}  // namespace

Collection::Collection(Query query, const std::vector<std::shared_ptr<Corpus>>& corpora,
                       std::vector<DocumentSet> documents, const Tuning& tuning)
    : query_(std::move(query)), documents_(std::move(documents)), tuning_(tuning) {
  for (const std::shared_ptr<Corpus>& corpus : corpora)
    evaluators_.emplace_back(query_, corpus, tuning.mode, this);
}

StreamPointer Collection::stream(const Expr& nodes) {
  if (nodes.kind == Kind::filter) return with_predicates(nodes, nodes.operands.size() - 1);
  if (nodes.kind == Kind::union_ &&
      (nodes.operands.size() <= kMostPlannedOperands || spans_documents(nodes))) {
    std::vector<StreamPointer> parts;
    parts.reserve(nodes.operands.size());
    for (const Expr& operand : nodes.operands) parts.push_back(stream(operand));
    return merged(std::move(parts));
  }
  if (nodes.kind != Kind::path || nodes.operands.empty()) return planned(nodes);
  return by_document(stream(nodes.operands[0]), [this, &nodes](DocumentNodes& batch) {
    evaluators_[batch.corpus].follow(nodes.steps, *batch.view, batch.nodes);
  });
}

StreamPointer Collection::planned(const Expr& nodes) {
  std::vector<StreamPointer> parts;
  for (size_t i = 0; i < evaluators_.size(); ++i) {
    const PathPlan& plan = plans_.emplace_back(query_, nodes, evaluators_[i], documents_[i], tuning_.mode);
    parts.push_back(std::make_unique<PlanStream>(plan, evaluators_[i], documents_[i], i, tuning_));
  }
  return concatenated(std::move(parts));
}

/// A filter expression with only its first `predicates`.
StreamPointer Collection::with_predicates(const Expr& filter, size_t predicates) {
  StreamPointer nodes = stream(filter.operands[0]);
  for (size_t i = 1; i <= predicates; ++i) {
    const Expr& predicate = filter.operands[i];
    if (predicate.uses_size && !sizes_.contains(predicate.id))
      sizes_[predicate.id] = with_predicates(filter, i - 1)->count();
    const uint64_t size = predicate.uses_size ? sizes_[predicate.id] : 0;
    nodes = filtered(
        std::move(nodes), evaluator().last_position(predicate, {}),
        [this, &predicate, size](const DocumentNodes& batch, NodeRef node, uint64_t position) {
          return evaluators_[batch.corpus].holds(predicate, {batch.view.get(), node, position, size});
        });
  }
  return nodes;
}

bool Collection::visit(const Expr& nodes, VisitLocated visit) {
  const StreamPointer found = stream(nodes);
  for (DocumentNodes batch; found->next(batch);) {
    if (!std::ranges::all_of(batch.nodes, [&](NodeRef node) { return visit(*batch.view, node); }))
      return false;
  }
  return true;
}

std::string Collection::explain() const {
  std::string text;
  for (const PathPlan& plan : plans_) text += plan.explain();
  return text.empty() ? "nothing is read\n" : text;
}

}  // namespace xylem::reader::xpath
