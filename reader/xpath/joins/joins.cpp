#include "reader/xpath/joins/joins.h"

#include <algorithm>
#include <cassert>

#include "reader/xpath/evaluation/evaluator.h"

namespace xylem::reader::xpath {
namespace {

/// Making a table costs about as much as this many scans.
constexpr uint64_t kScansPerTable = 2;

}  // namespace

std::optional<JoinTable::Rows> Joins::look_up(State& state, const JoinCondition& condition,
                                              FunctionRef<void(JoinTable&)> fill) {
  if (state.asked++ == kScansPerTable) {
    try {
      auto table = std::make_unique<JoinTable>(evaluator_.environment().budget(), sizeof(NodeRef));
      fill(*table);
      state.table = std::move(table);
      ++counts_[condition.comparison.id].tables;
      counts_[condition.comparison.id].rows += state.table->size();
    } catch (const Error& error) {
      if (!is_of_values(error)) throw;
    }
  }
  if (!state.table) return std::nullopt;
  if (state.table->size() == 0) return JoinTable::Rows{};  // and the value, which may fail, is not needed
  ++counts_[condition.comparison.id].look_ups;
  return state.table->find(evaluator_.items(condition.value, {}));
}

bool Joins::follow(std::span<const LocationStep> steps, DocumentView& view, NodeSet& nodes) {
  const LocationStep& last = steps.back();
  assert(last.join);
  State& state = states_[steps.front().id];
  if (state.stamp != view.serial() || state.contexts != nodes) state = {view.serial(), nodes};
  const JoinCondition condition(*last.join, last.predicates);
  const std::optional<JoinTable::Rows> rows = look_up(state, condition, [&](JoinTable& table) {
    NodeSet contexts = nodes;
    evaluator_.follow(steps.first(steps.size() - 1), view, contexts);
    if (!contexts.empty()) evaluator_.walker(last).gather(view, contexts, state.rows);
    evaluator_.filter(std::span(last.predicates).first(last.join->fixed), view, state.rows);
    for (const NodeRef node : state.rows) {
      evaluator_.corpus().poll();
      table.add_row(evaluator_.items(condition.key, {&view, node}));
    }
  });
  if (!rows) return false;
  nodes.clear();
  for (const uint32_t row : *rows) nodes.push_back(state.rows[row]);
  test_others(last, view, nodes);
  return true;
}

void Joins::test_others(const LocationStep& step, DocumentView& view, NodeSet& nodes) {
  const std::span predicates(step.predicates);
  const bool is_settled = JoinCondition(*step.join, predicates).settles_predicate;
  for (size_t i = step.join->fixed; i < step.first_positional; ++i) {
    if (i != step.join->predicate || !is_settled) evaluator_.filter(predicates.subspan(i, 1), view, nodes);
  }
  if (!step.is_positional()) return;
  assert(step.axis == Axis::child);
  std::map<TokenIndex, NodeSet> by_parent;
  for (const NodeRef node : nodes) by_parent[view.parent(node.token)].push_back(node);
  nodes.clear();
  for (auto& [parent, children] : by_parent) {
    evaluator_.filter(predicates.subspan(step.first_positional), view, children);
    nodes.insert(nodes.end(), children.begin(), children.end());
  }
  normalize(nodes);
}

std::optional<JoinTable::Rows> Joins::find(const Expr& filter, HeldSequence& base, uint64_t stamp) {
  State& state = states_[filter.id];
  if (state.stamp != stamp) state = {stamp};
  const JoinCondition condition(*filter.join, std::span(filter.operands).subspan(1));
  return look_up(state, condition, [&](JoinTable& table) {
    for (ItemStream items = base.items(evaluator_.corpus()); const Item* item = items.next();)
      table.add_row(evaluator_.home_of(*item).items(condition.key, Context{}.on(*item)));
  });
}

}  // namespace xylem::reader::xpath
