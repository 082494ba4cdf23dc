#include "reader/xpath/streaming/collection.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "reader/xpath/streaming/explain.h"
#include "reader/xpath/streaming/streams.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Kind = Expr::Kind;

/// A union of more paths is evaluated in each document, which takes less memory than a plan for each.
constexpr size_t kMostPlannedOperands = 64;

// Costs are in candidates tested.
constexpr uint64_t kCostOfPlanning = 256;
constexpr uint64_t kCostOfDocument = 8;
constexpr uint64_t kCostOfKey = 4;

/// Planning passes over the whole path summary.
constexpr uint64_t kPathsPerCandidate = 16;

uint64_t cost_so_far(const PathPlan& plan) {
  return kCostOfPlanning + plan.estimate + kCostOfDocument * plan.counts.documents;
}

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
    evaluators_.emplace_back(query_, corpus, tuning.mode, this, evaluators_.size());
}

StreamPointer Collection::stream(const Expr& nodes) {
  assert(nodes.type == Type::nodes);
  switch (nodes.kind) {
    case Kind::filter: return with_predicates(nodes, nodes.operands.size() - 1);
    case Kind::hoisted:
      return nodes.climb > 0 ? stream(nodes.operands[0]) : batched(evaluators_[0].items(nodes, {}));
    case Kind::intersection: return intersection(stream(nodes.operands[0]), stream(nodes.operands[1]));
    case Kind::difference: return difference(stream(nodes.operands[0]), stream(nodes.operands[1]));
    case Kind::step:
      return by_document(stream(nodes.operands[0]), [this, &nodes](DocumentNodes& batch) {
        evaluators_[batch.corpus].apply(nodes.operands[1], *batch.view, batch.nodes);
      });
    case Kind::union_: {
      if (nodes.operands.size() > kMostPlannedOperands && !spans_documents(nodes)) break;
      std::vector<StreamPointer> parts;
      parts.reserve(nodes.operands.size());
      for (const Expr& operand : nodes.operands) parts.push_back(stream(operand));
      return merged(std::move(parts));
    }
    case Kind::path:
      if (nodes.operands.empty()) break;
      return by_document(stream(nodes.operands[0]), [this, &nodes](DocumentNodes& batch) {
        evaluators_[batch.corpus].follow(nodes.steps, *batch.view, batch.nodes);
      });
    default: break;
  }
  return planned(nodes);
}

Collection::PlannedPath& Collection::plan(const Expr& nodes) {
  PlannedPath& path = paths_[&nodes];
  const uint64_t stamp = environment_.stamp_of(nodes);
  if (!path.plans.empty() && path.stamp == stamp) return path;
  std::vector<std::shared_ptr<const PathPlan>> plans;
  for (size_t i = 0; i < evaluators_.size(); ++i)
    plans.push_back(std::make_shared<PathPlan>(query_, nodes, evaluators_[i], documents_[i], tuning_.mode));
  for (const auto& earlier : path.plans) path.earlier_cost += cost_so_far(*earlier);
  for (const Evaluator& evaluator : evaluators_)
    path.earlier_cost += evaluator.corpus().summary().size() / kPathsPerCandidate;
  path.plans = std::move(plans);
  path.stamp = stamp;
  if (++path.times == 2 && nodes.kind == Kind::path && tuning_.mode == Mode::indexed)
    path.join = CorpusJoin::of(nodes, *this);
  return path;
}

CorpusJoin* Collection::join_that_pays(const Expr& nodes) {
  const PlannedPath& path = paths_[&nodes];
  if (!path.join) return nullptr;
  if (!path.join->has_table()) {
    uint64_t keys = 0;
    for (const auto& keyed : plan(path.join->keyed_nodes()).plans) keys += keyed->estimate;
    if (path.earlier_cost >= kCostOfKey * keys) path.join->make_table();
  }
  return path.join->has_table() ? path.join.get() : nullptr;
}

StreamPointer Collection::planned(const Expr& nodes) {
  if (CorpusJoin* join = join_that_pays(nodes)) return join->look_up();
  std::vector<StreamPointer> parts;
  for (const std::shared_ptr<const PathPlan>& own : plan(nodes).plans) {
    const size_t i = parts.size();
    parts.push_back(std::make_unique<PlanStream>(own, evaluators_[i], documents_[i], i, tuning_));
  }
  return concatenated(std::move(parts));
}

uint64_t Collection::size_before(const Expr& filter, size_t predicate) {
  const uint32_t id = filter.operands[predicate].id;
  const uint64_t stamp = environment_.stamp_of(filter);
  if (!sizes_.contains(id) || sizes_[id].stamp != stamp)
    sizes_[id] = {stamp, with_predicates(filter, predicate - 1)->count()};
  return sizes_[id].nodes;
}

/// A filter expression with only its first `predicates`.
StreamPointer Collection::with_predicates(const Expr& filter, size_t predicates) {
  StreamPointer nodes = stream(filter.operands[0]);
  for (size_t i = 1; i <= predicates; ++i) {
    const Expr& predicate = filter.operands[i];
    const uint64_t size = predicate.uses_size ? size_before(filter, i) : 0;
    nodes = filtered(
        std::move(nodes), evaluators_[0].last_position(predicate, {}),
        [this, &predicate, size](const DocumentNodes& batch, NodeRef node, uint64_t position) {
          return evaluators_[batch.corpus].holds(predicate, {batch.view.get(), node, position, size});
        });
  }
  return nodes;
}

std::string Collection::explain() const {
  std::multimap<uint32_t, std::string> by_place;
  for (const auto& [expr, path] : paths_) {
    // The keyed nodes of a join are a copy of part of its path, of which the join's own line tells.
    const auto is_its_copy = [expr = expr](const auto& other) {
      return other.second.join && &other.second.join->keyed_nodes() == expr;
    };
    if (expr->variables.empty() && std::ranges::any_of(paths_, is_its_copy)) continue;
    std::string text;
    for (const auto& plan : path.plans) text += plan->explain();
    if (path.times > 1)
      text += fmt::format("  planned for {} values of its variables; this is the last plan\n", path.times);
    by_place.emplace(expr->id, std::move(text));
  }
  std::map<uint32_t, JoinCounts> joins;
  for (const Evaluator& evaluator : evaluators_) {
    for (const auto& [id, counts] : evaluator.joins().counts()) joins[id] += counts;
  }
  std::string text;
  for (const auto& [id, plans] : by_place) text += plans;
  return (text.empty() ? "nothing is read\n" : text) + explain_loops(query_, joins);
}

}  // namespace xylem::reader::xpath
