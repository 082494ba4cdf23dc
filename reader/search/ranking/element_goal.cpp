#include "reader/search/ranking/element_goal.h"

#include <algorithm>
#include <utility>

namespace xylem::reader::search {

using namespace indexfmt;

ElementGoal::ElementGoal(Scorer& scorer, const Targets& targets, const Surroundings* surroundings,
                         bool prunes, std::function<void(DocumentView&)> rank)
    : scorer_(scorer),
      targets_(targets),
      surroundings_(surroundings),
      rank_(std::move(rank)),
      lengths_(prunes ? TargetLengths::of(scorer.corpus(), targets) : nullptr),
      has_heavy_words_(surroundings != nullptr || targets.covered_paths() == nullptr) {
  for (const RootPath& root : scorer.profile().roots)
    root_average_ = std::max(root_average_, scorer.average_length(root.path));
  for (size_t i = 0; lengths_ && i < lengths_->paths().size(); ++i)
    target_average_ = std::max(target_average_, scorer.average_length(lengths_->paths()[i]));
  for (uint32_t i = 0; !has_heavy_words_ && i < targets.covered_paths()->size(); ++i)
    has_heavy_words_ = (*targets.covered_paths())[i] && scorer.weights().is_heavy(PathId{i});
}

void ElementGoal::rank(const ListedDocument& document) {
  const ViewPointer view = document.open(scorer_.corpus());
  rank_(*view);
  if (lengths_) lengths_->learn(*view);
}

}  // namespace xylem::reader::search
