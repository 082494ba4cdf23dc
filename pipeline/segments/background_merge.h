// Keeps the number of segments small during a long run, without making the run wait.
#pragma once

#include <future>
#include <span>

#include "pipeline/segments/segment_chain.h"

namespace xylem::pipeline {

/// Merges a chain's segments while further ones are being built. The result is taken after a fixed number of
/// those, not when it is ready, so that the files do not depend on timing. Nothing else may be working on a
/// copy of the chain during a call.
class BackgroundMerge {
 public:
  explicit BackgroundMerge(std::launch policy) : policy_(policy) {}

  /// Call it once for each segment that the chain gains.
  void advance(SegmentChain& chain, std::span<const Level> depths);

  /// Waits for the merge, if one is running, and puts its result into the chain.
  void finish(SegmentChain& chain);

 private:
  std::launch policy_;
  size_t known_files_ = 0;  // that the chain had when the merge began
  std::future<SegmentChain> merged_;
};

}  // namespace xylem::pipeline
