// Runs a plan over a corpus. The work is cut into tasks, which are done in rounds of growing size: the first
// results come at once, and once the query has proved slow, each round is shared among threads. No thread
// runs between rounds.
#pragma once

#include <chrono>
#include <deque>
#include <memory>
#include <vector>

#include "reader/matching/document_finder.h"
#include "reader/xpath/streaming/node_stream.h"
#include "reader/xpath/streaming/plan_runner.h"

namespace xylem::reader::xpath {

struct Tuning {
  Mode mode = Mode::indexed;
  size_t threads = 0;  ///< at most; 0 for one on each core
  uint64_t task_tokens = 32768;
  std::chrono::microseconds alone_for{2000};  ///< of work, before other threads are asked to help
};

class PlanStream : public NodeStream {
 public:
  /// `corpus` is the number that the batches carry.
  PlanStream(std::shared_ptr<const PathPlan> plan, Evaluator& evaluator, const DocumentSet& documents,
             size_t corpus, const Tuning& tuning);

  bool next(DocumentNodes& batch) override;
  bool next_unopened(DocumentNodes& batch) override;
  uint64_t count() override;

 private:
  struct Part {
    DocumentId document;
    TokenIndex begin = 0;
    TokenIndex end = kNoToken;
    NodeSet nodes;
    uint64_t count = 0;
  };

  struct Helper {
    Helper(const PathPlan& plan, const Evaluator& leader)
        : evaluator(plan.query, leader.corpus().fork(), leader.mode()), runner(plan, evaluator) {
      evaluator.environment().share(leader.environment());
    }

    Evaluator evaluator;
    PlanRunner runner;
  };

  void start();
  std::optional<DocumentId> next_document(DocumentId from);
  uint64_t add_part();
  size_t threads_for_round();
  bool run_round(bool keep_nodes);
  void run_tasks(PlanRunner& runner, std::atomic<size_t>& next_task, bool keep_nodes);

  std::shared_ptr<const PathPlan> shared_plan_;
  const PathPlan& plan_ = *shared_plan_;
  Evaluator& evaluator_;
  const DocumentSet& documents_;
  size_t corpus_;
  Tuning tuning_;
  std::optional<PlanRunner> runner_;
  std::optional<std::vector<DocumentFinder>> finders_;
  std::deque<Helper> helpers_;

  std::optional<DocumentId> document_;  // with `token_`, where the next part begins
  TokenIndex token_ = 0;
  size_t round_tasks_ = 1;
  std::chrono::steady_clock::duration worked_{};

  std::vector<Part> parts_;
  std::vector<size_t> task_ends_;
  size_t delivered_ = 0;
};

}  // namespace xylem::reader::xpath
