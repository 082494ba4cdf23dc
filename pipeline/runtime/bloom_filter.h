// A set of names that may wrongly say yes, but never wrongly no.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "indexfmt/codec/hash.h"
#include "pipeline/runtime/arena.h"

namespace xylem::pipeline {

/// A Bloom filter of fixed size. It spares a run of millions of records from seeking each key in every
/// segment.
class BloomFilter {
 public:
  explicit BloomFilter(size_t bytes) : words_(bytes / 8), memory_(bytes) {}

  /// Names wait until one is asked for, so a run that fits one segment never pages the filter in.
  void add(std::string_view name) {
    waiting_.push_back(indexfmt::hash(name));
    if (waiting_.size() >= words_ / 8) enter_waiting();
  }

  bool may_have(std::string_view name) {
    enter_waiting();
    const uint64_t hashed = indexfmt::hash(name);
    return (word_for(hashed) & bits_for(hashed)) == bits_for(hashed);
  }

 private:
  void enter_waiting() {
    for (const uint64_t hashed : waiting_) word_for(hashed) |= bits_for(hashed);
    waiting_.clear();
  }

  uint64_t& word_for(uint64_t hashed) const {
    return reinterpret_cast<uint64_t*>(memory_.data())[(hashed >> 24) % words_];
  }

  static uint64_t bits_for(uint64_t hashed) {
    uint64_t bits = 0;
    for (int i = 0; i < 4; ++i) bits |= uint64_t{1} << (hashed >> 6 * i & 63);
    return bits;
  }

  size_t words_;
  Pages memory_;
  std::vector<uint64_t> waiting_;
};

}  // namespace xylem::pipeline
