#include "reader/xpath/sequences/held_sequence.h"

#include <algorithm>
#include <cassert>

namespace xylem::reader::xpath {

void leave(const Item& item, const Item& next) {
  if (item.view && item.view != next.view) item.view->release_window();
}

const Item* HeldSequence::take_up_to(uint64_t index) {
  if (complete_) return nullptr;
  taking_ = true;
  while (items_.size() <= index) {
    const Item* item = source_.next();
    if (item == nullptr) {
      complete_ = true;
      source_ = {};
      break;
    }
    const bool brings_view = item->view && (items_.empty() || items_.back().view != item->view);
    share_.add(sizeof(Item) + item->text.size() + (brings_view ? 2 * sizeof(DocumentView) : 0));
    if (!items_.empty()) leave(items_.back(), *item);
    items_.push_back(*item);
  }
  taking_ = false;
  return complete_ ? nullptr : &items_.back();
}

std::deque<Item>& HeldSequence::all() {
  take_up_to(UINT64_MAX);
  return items_;
}

void HeldSequence::normalize() {
  assert(std::ranges::all_of(all(), &Item::is_node));
  const auto precedes = [](const Item& a, const Item& b) { return a.place() < b.place(); };
  const auto is_same = [](const Item& a, const Item& b) { return a.place() == b.place(); };
  all();
  if (!std::is_sorted(items_.begin(), items_.end(), precedes))
    std::sort(items_.begin(), items_.end(), precedes);
  items_.erase(std::unique(items_.begin(), items_.end(), is_same), items_.end());
}

ItemStream HeldSequence::items(Corpus& corpus) {
  for (uint64_t i = 0; at(i) != nullptr; ++i) {
    corpus.poll();
    if (i > 0) leave(items_[i - 1], items_[i]);
    co_yield items_[i];
  }
}

}  // namespace xylem::reader::xpath
