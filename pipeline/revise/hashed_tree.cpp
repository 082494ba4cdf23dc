#include "pipeline/revise/hashed_tree.h"

#include <cassert>
#include <vector>

#include "indexfmt/codec/hash.h"

namespace xylem::pipeline {

using namespace indexfmt;

HashedTree::HashedTree(TokenSequence& tokens, const SpillPlace& place) : tokens_(tokens), nodes_(place) {
  std::vector<uint64_t> open;
  for (uint64_t i = 0; i < tokens.size(); ++i) {
    const RawToken& token = tokens.at(i);
    const uint64_t own = hash(token.source, token.aside.empty() ? raw(token.token.path) : hash(token.aside));
    nodes_.push_back({own, i << 1 | uint64_t{token.token.kind == TokenKind::start}});
    if (token.token.kind == TokenKind::start) {
      open.push_back(i);
      continue;
    }
    uint64_t done = i;
    if (token.token.kind == TokenKind::end) {
      absorb(done = open.back(), i);
      nodes_[done].last_and_flag = i << 1 | 1;
      open.pop_back();
    }
    if (!open.empty()) absorb(open.back(), done);
  }
}

void HashedTree::absorb(uint64_t parent, uint64_t child) {
  assert(parent < child);
  const uint64_t mixed = (nodes_[parent].hash ^ nodes_[child].hash) * 0x9E3779B97F4A7C15;
  nodes_[parent].hash = mixed ^ mixed >> 29;
}

}  // namespace xylem::pipeline
