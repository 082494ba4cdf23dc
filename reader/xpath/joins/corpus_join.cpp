#include "reader/xpath/joins/corpus_join.h"

#include <algorithm>
#include <cassert>

namespace xylem::reader::xpath {
namespace {

/// The parts keep their ids, and so share what an evaluator has learnt of them.
Expr path_up_to_join(Expr path, size_t step) {
  path.steps.resize(step + 1);
  LocationStep& last = path.steps.back();
  last.predicates.resize(last.first_positional = last.join->fixed);
  last.join.reset();
  for (LocationStep& each : path.steps) each.steps_to_join = 0;
  path.variables.clear();
  return path;
}

}  // namespace

/// Takes the rest of the path from the rows that the table gave, a document at a time.
class CorpusJoin::Partners : public NodeStream {
 public:
  Partners(const CorpusJoin& join, JoinTable::Rows found) : join_(join), found_(std::move(found)) {}

  bool next(DocumentNodes& batch) override {
    while (taken_ < found_.size()) {
      const Row& first = join_.rows_[found_[taken_]];
      Evaluator& evaluator = join_.top_.evaluator(first.corpus);
      batch = {first.corpus, evaluator.open(first.document)};
      for (; taken_ < found_.size(); ++taken_) {
        const Row& row = join_.rows_[found_[taken_]];
        if (row.corpus != first.corpus || row.document != first.document) break;
        batch.nodes.push_back(row.node);
      }
      evaluator.joins().test_others(join_.step(), *batch.view, batch.nodes);
      evaluator.follow(std::span(join_.path_.steps).subspan(join_.keyed_nodes_.steps.size()), *batch.view,
                       batch.nodes);
      if (!batch.nodes.empty()) return true;
    }
    return false;
  }

  uint64_t count() override {
    const bool rows_are_results = &join_.step() == &join_.path_.steps.back() &&
                                  join_.condition_.settles_predicate &&
                                  join_.step().predicates.size() == join_.step().join->fixed + 1;
    return rows_are_results ? found_.size() - std::exchange(taken_, found_.size()) : NodeStream::count();
  }

 private:
  const CorpusJoin& join_;
  JoinTable::Rows found_;
  size_t taken_ = 0;
};

std::unique_ptr<CorpusJoin> CorpusJoin::of(const Expr& path, EveryDocument& top) {
  assert(path.kind == Expr::Kind::path && path.operands.empty());
  const auto step = std::ranges::find_if(path.steps, [](const LocationStep& each) {
    return std::ranges::any_of(each.predicates,
                               [](const Expr& predicate) { return !predicate.variables.empty(); });
  });
  if (step == path.steps.end() || !step->join) return nullptr;
  return std::make_unique<CorpusJoin>(path, step - path.steps.begin(), top);
}

CorpusJoin::CorpusJoin(const Expr& path, size_t step, EveryDocument& top)
    : path_(path),
      top_(top),
      keyed_nodes_(path_up_to_join(path, step)),
      condition_(*path.steps[step].join, path.steps[step].predicates) {}

JoinCounts& CorpusJoin::counts() const {
  return top_.evaluator(0).joins().counts()[condition_.comparison.id];
}

void CorpusJoin::make_table() {
  if (std::exchange(tried_, true)) return;
  try {
    auto table = std::make_unique<JoinTable>(top_.environment().budget(), sizeof(Row));
    const StreamPointer nodes = top_.stream(keyed_nodes_);
    for (DocumentNodes batch; nodes->next(batch);) {
      Evaluator& evaluator = top_.evaluator(batch.corpus);
      for (const NodeRef node : batch.nodes) {
        evaluator.corpus().poll();
        table->add_row(evaluator.items(condition_.key, {batch.view.get(), node}));
        rows_.push_back({batch.corpus, batch.view->id(), node});
      }
    }
    table_ = std::move(table);
    ++counts().tables;
    counts().rows += rows_.size();
  } catch (const Error& error) {
    rows_ = std::vector<Row>();
    if (!is_of_values(error)) throw;
  }
}

StreamPointer CorpusJoin::look_up() {
  assert(has_table());
  ++counts().look_ups;
  // Without a row the value, which may fail, is not needed.
  return std::make_unique<Partners>(
      *this, rows_.empty() ? JoinTable::Rows() : table_->find(top_.evaluator(0).items(condition_.value, {})));
}

}  // namespace xylem::reader::xpath
