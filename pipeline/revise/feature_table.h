// Tells a changed element from its siblings by what it holds.
//
// An element's features are its attributes and a sample of its words and runs of three words. Siblings have
// much in common, so a feature weighs by its rarity among them: 1/n² if n on one side have it. One that a
// single old and a single new element have is a vote for that pair. Sorting all features finds the votes, so
// no element is compared with more than its best candidate, however far that has moved.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "pipeline/revise/hashed_tree.h"

namespace xylem::pipeline {

struct Likeness {
  double overlap = 0;              ///< the share of their weight that both have, from 0 to 1
  size_t other_words = 0;          ///< the most features of content that one has and the other lacks
  bool has_own_attribute = false;  ///< one of them has an attribute value that no other element has
};

class FeatureTable {
 public:
  /// Elements are numbered by the caller. Those before `first_new` are of the old revision.
  FeatureTable(size_t first_new, const SpillPlace& place);

  /// REQUIRES: numbers ascend. They may have gaps.
  void add(size_t number, HashedTree& tree, uint64_t element);

  /// Ends the adding. Visits the pairs in which each has more votes for the other than for any third.
  void find_pairs(const std::function<void(size_t old_one, size_t new_one, size_t votes)>& visit);

  /// REQUIRES: both were added, and `find_pairs` has weighed the features.
  Likeness likeness(size_t old_one, size_t new_one) const;

 private:
  struct Feature {
    uint64_t hash;
    float weight;
    bool is_attribute;  // of the element itself
  };

  struct Vote {
    uint32_t old_one;
    uint32_t new_one;

    auto operator<=>(const Vote&) const = default;
  };

  std::span<const Feature> features_of(size_t number) const;
  void weigh(SpillArray<Vote>& votes);

  size_t first_new_;
  const SpillPlace& place_;
  SpillArray<Feature> features_;  // those of each element together, in order of their hashes
  SpillArray<uint64_t> ends_;     // where each element's end
  std::vector<uint64_t> sample_;
};

}  // namespace xylem::pipeline
