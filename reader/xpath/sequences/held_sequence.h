// A sequence that can be read again: the value of a `let` or of a hoisted expression, or one that is to be
// sorted. It takes from its source only as far as it has been read.
#pragma once

#include <deque>

#include "reader/xpath/sequences/item_stream.h"
#include "reader/xpath/sequences/memory.h"

namespace xylem::reader::xpath {

class HeldSequence {
 public:
  HeldSequence(ItemStream source, MemoryBudget& budget) : source_(std::move(source)), share_(&budget) {}

  /// From 0; null past the end. The item lives as long as the sequence. Once the end has been met, several
  /// threads may read values.
  const Item* at(uint64_t index) { return index < items_.size() ? &items_[index] : take_up_to(index); }

  uint64_t size() { return all().size(); }
  std::deque<Item>& all();

  /// Whether the source has thrown, as it will again.
  bool has_failed() const { return taking_; }

  /// Puts them in document order, each once.
  /// REQUIRES: all are nodes.
  void normalize();

  /// Its items, with a poll of `corpus` for each. The stream must not outlive the sequence.
  ItemStream items(Corpus& corpus);

 private:
  const Item* take_up_to(uint64_t index);

  ItemStream source_;
  bool taking_ = false;
  bool complete_ = false;
  std::deque<Item> items_;
  MemoryBudget::Share share_;
};

/// A view keeps the block of tokens that it read last. Call this on going from one held item to the next, or
/// a sequence of many documents' nodes would keep a block for each.
void leave(const Item& item, const Item& next);

}  // namespace xylem::reader::xpath
