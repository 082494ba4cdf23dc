#include "pipeline/segments/background_merge.h"

#include <vector>

#include "pipeline/runtime/workers.h"

namespace xylem::pipeline {

using namespace indexfmt;

void BackgroundMerge::advance(SegmentChain& chain, std::span<const Level> depths) {
  constexpr size_t kSegmentsMeanwhile = 12;  // building them takes longer than merging sixteen
  if (merged_.valid() && chain.files().size() < known_files_ + kSegmentsMeanwhile) return;
  finish(chain);
  const std::optional<size_t> first = chain.due_merge();
  if (!first) return;
  known_files_ = chain.files().size();
  merged_ =
      std::async(policy_, [own = chain, first = *first, number = chain.take_file_number(),
                           depths = std::vector(depths.begin(), depths.end()), policy = policy_]() mutable {
        if (policy == std::launch::async) give_way();
        own.merge_from(first, number, depths);
        return std::move(own);
      });
}

void BackgroundMerge::finish(SegmentChain& chain) {
  if (merged_.valid()) chain.replace_front(known_files_, merged_.get());
}

}  // namespace xylem::pipeline
