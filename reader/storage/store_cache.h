// Remembers the last few things that were worked out from stores, without keeping any store open.
#pragma once

#include <deque>
#include <memory>

#include "reader/storage/store.h"

namespace xylem::reader {

/// Not safe to share between threads; keep one for each.
template <class Key, class Value, size_t kMostEntries>
class StoreCache {
 public:
  /// What is remembered for the store and the key, or else what `make` returns.
  template <class Make>
  Value get(const std::shared_ptr<const Store>& store, const Key& key, Make make) {
    std::erase_if(entries_, [](const Entry& entry) { return entry.store.expired(); });
    for (const Entry& entry : entries_) {
      if (entry.key == key && entry.store.lock() == store) return entry.value;
    }
    Value made = make();
    if (entries_.size() == kMostEntries) entries_.pop_front();
    entries_.push_back({store, key, made});
    return made;
  }

 private:
  struct Entry {
    std::weak_ptr<const Store> store;
    Key key;
    Value value;
  };

  std::deque<Entry> entries_;
};

}  // namespace xylem::reader
