#include "reader/xpath/streaming/plan_stream.h"

#include <algorithm>
#include <future>
#include <thread>

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

constexpr size_t kMostRoundTasks = 128;

/// Opening a document costs about as much as passing this many tokens.
constexpr uint64_t kTokensPerDocument = 64;

/// With more positions than this for each document, it is faster to open them all than to seek those that
/// have any.
constexpr uint64_t kDensePositions = 4;

}  // namespace

PlanStream::PlanStream(std::shared_ptr<const PathPlan> plan, Evaluator& evaluator,
                       const DocumentSet& documents, size_t corpus, const Tuning& tuning)
    : shared_plan_(std::move(plan)),
      evaluator_(evaluator),
      documents_(documents),
      corpus_(corpus),
      tuning_(tuning) {}

void PlanStream::start() {
  Corpus& corpus = evaluator_.corpus();
  runner_.emplace(plan_, evaluator_);
  const bool only_picks =
      plan_.driver == PathPlan::Driver::document || plan_.driver == PathPlan::Driver::tape;
  if (plan_.probe && (only_picks || plan_.probe->count() < kDensePositions * raw(corpus.end()))) {
    finders_.emplace();
    for (const Probe::Lookup& source : plan_.probe->lookups) finders_->emplace_back(corpus, source.lists);
  }
  if (!plan_.is_hopeless()) document_ = next_document(DocumentId{0});
}

std::optional<DocumentId> PlanStream::next_document(DocumentId from) {
  std::optional<DocumentId> picked = documents_.next(from);
  while (picked && finders_) {
    std::optional<DocumentId> found;
    for (DocumentFinder& finder : *finders_) {
      const std::optional<DocumentId> own = finder.next(*picked);
      if (own && (!found || *own < *found)) found = own;
    }
    if (!found || found == picked) return found;
    picked = documents_.next(*found);
  }
  return picked;
}

/// Adds a small document, or the next part of a large one, and gives its size in tokens.
uint64_t PlanStream::add_part() {
  Part& part = parts_.emplace_back(Part{*document_, token_});
  uint64_t tokens = evaluator_.corpus().catalog().row(part.document).stretch.size.tokens();
  token_ = 0;
  if (tokens > tuning_.task_tokens) {
    if (const ViewPointer& view = evaluator_.open(part.document)) {
      part.end = runner_->cut_after(*view, part.begin, tuning_.task_tokens);
      tokens = part.end - part.begin;
      if (part.end < view->token_count()) token_ = part.end;
    }
  }
  if (token_ == 0) document_ = next_document(successor(part.document));
  return tokens + kTokensPerDocument;
}

void PlanStream::run_tasks(PlanRunner& runner, std::atomic<size_t>& next_task, bool keep_nodes) {
  NodeSet counted;
  try {
    for (size_t task = next_task++; task < task_ends_.size(); task = next_task++) {
      for (size_t i = task == 0 ? 0 : task_ends_[task - 1]; i < task_ends_[task]; ++i) {
        Part& part = parts_[i];
        const ViewPointer view = runner.evaluator().open(part.document);
        if (!view) continue;
        NodeSet& nodes = keep_nodes ? part.nodes : counted;
        runner.run(*view, part.begin, std::min(part.end, view->token_count()), nodes);
        part.count = nodes.size();
      }
    }
  } catch (...) {
    next_task = task_ends_.size();
    throw;
  }
}

size_t PlanStream::threads_for_round() {
  if (worked_ < tuning_.alone_for || !evaluator_.environment().can_share(plan_.expr)) return 1;
  const size_t most = tuning_.threads > 0 ? tuning_.threads : std::thread::hardware_concurrency();
  return std::clamp<size_t>(most, 1, std::min(task_ends_.size(), kMostRoundTasks));
}

bool PlanStream::run_round(bool keep_nodes) {
  if (!runner_) start();
  parts_.clear();
  task_ends_.clear();
  delivered_ = 0;
  while (document_ && task_ends_.size() < round_tasks_) {
    for (uint64_t tokens = 0; document_ && tokens < tuning_.task_tokens;) tokens += add_part();
    task_ends_.push_back(parts_.size());
  }
  if (parts_.empty()) return false;

  const size_t threads = threads_for_round();
  while (helpers_.size() + 1 < threads) helpers_.emplace_back(plan_, evaluator_);
  plan_.counts.threads = helpers_.size() + 1;
  const auto began = std::chrono::steady_clock::now();
  std::atomic<size_t> next_task = 0;
  std::vector<std::future<void>> running;
  for (size_t i = 0; i + 1 < threads; ++i) {
    running.push_back(std::async([&, i] { run_tasks(helpers_[i].runner, next_task, keep_nodes); }));
  }
  run_tasks(*runner_, next_task, keep_nodes);
  for (std::future<void>& helper : running) helper.get();
  for (Helper& helper : helpers_) {
    for (const auto& [id, counts] : std::exchange(helper.evaluator.joins().counts(), {}))
      evaluator_.joins().counts()[id] += counts;
  }
  worked_ += std::chrono::steady_clock::now() - began;
  round_tasks_ = !keep_nodes && worked_ >= tuning_.alone_for ? 8 * kMostRoundTasks
                                                             : std::min(2 * round_tasks_, kMostRoundTasks);
  return true;
}

bool PlanStream::next(DocumentNodes& batch) {
  if (!next_unopened(batch)) return false;
  batch.view = evaluator_.open(batch.document);
  return true;
}

bool PlanStream::next_unopened(DocumentNodes& batch) {
  do {
    while (delivered_ < parts_.size()) {
      Part& part = parts_[delivered_++];
      if (part.nodes.empty()) continue;
      batch = {corpus_, nullptr, std::move(part.nodes), part.document};
      return true;
    }
  } while (run_round(true));
  return false;
}

uint64_t PlanStream::count() {
  if (!runner_ && plan_.is_whole_types && documents_.is_everything()) {
    runner_.emplace(plan_, evaluator_);
    plan_.counts.from_summary = true;
    return plan_.counts.results = tally_of(evaluator_.corpus(), plan_.types.back().paths);
  }
  uint64_t nodes = 0;
  do {
    for (; delivered_ < parts_.size(); ++delivered_) nodes += parts_[delivered_].count;
  } while (run_round(false));
  return nodes;
}

}  // namespace xylem::reader::xpath
