// A document's tokens with the hash and the end of each node, so that subtrees are compared and skipped
// without reading them. A node is named by the number of its first token.
#pragma once

#include <cstdint>

#include "pipeline/analysis/raw_token.h"

namespace xylem::pipeline {

class HashedTree {
 public:
  /// REQUIRES: the tags of `tokens` balance.
  HashedTree(TokenSequence& tokens, const SpillPlace& place);

  /// Valid until the next call.
  const RawToken& at(uint64_t i) { return tokens_.at(i); }

  /// Of the whole subtree.
  uint64_t hash_of(uint64_t node) const { return nodes_[node].hash; }
  uint64_t last_of(uint64_t node) const { return nodes_[node].last_and_flag >> 1; }
  bool is_element(uint64_t node) const { return (nodes_[node].last_and_flag & 1) != 0; }

  /// The first element among the siblings in [from, end), or `end`.
  uint64_t element_from(uint64_t from, uint64_t end) const {
    while (from < end && !is_element(from)) ++from;
    return from;
  }

  template <class Visit>
  void for_each_child_element(uint64_t parent, Visit visit) const {
    const uint64_t end = last_of(parent);
    for (uint64_t i = element_from(parent + 1, end); i < end; i = element_from(last_of(i) + 1, end)) visit(i);
  }

 private:
  struct Node {
    uint64_t hash;
    uint64_t last_and_flag;
  };

  void absorb(uint64_t parent, uint64_t child);

  TokenSequence& tokens_;
  SpillArray<Node> nodes_;
};

}  // namespace xylem::pipeline
