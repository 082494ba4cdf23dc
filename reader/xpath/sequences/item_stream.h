// A sequence whose items are computed as they are asked for. A function that returns one is a coroutine that
// says `co_yield item`, or else returns one item or none, which takes no allocation.
//
// A coroutine outlives its call. So it takes by value whatever is not part of the query or of an evaluator,
// and keeps no loan from a Pool and no view of stored bytes across a `co_yield`.
#pragma once

#include <coroutine>
#include <exception>
#include <optional>
#include <utility>

#include "reader/xpath/sequences/item.h"

namespace xylem::reader::xpath {

class ItemStream {
 public:
  struct promise_type {
    ItemStream get_return_object() { return ItemStream(Handle::from_promise(*this)); }
    static std::suspend_always initial_suspend() noexcept { return {}; }
    static std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(const Item& yielded) noexcept {
      item = &yielded;
      return {};
    }
    void return_void() noexcept { item = nullptr; }
    void unhandled_exception() noexcept { failure = std::current_exception(); }

    const Item* item = nullptr;
    std::exception_ptr failure;
  };

  ItemStream() = default;
  ItemStream(Item only) : only_(std::move(only)), pending_(true) {}
  ItemStream(ItemStream&& other) noexcept { swap(other); }
  ItemStream& operator=(ItemStream other) noexcept {
    swap(other);
    return *this;
  }
  ~ItemStream() {
    if (coroutine_) coroutine_.destroy();
  }

  /// Null at the end. The item is valid until the next call. Once it has thrown, it throws the same again.
  const Item* next() {
    if (!coroutine_) return std::exchange(pending_, false) ? &only_ : nullptr;
    if (!coroutine_.done()) coroutine_.resume();
    if (coroutine_.promise().failure) std::rethrow_exception(coroutine_.promise().failure);
    return coroutine_.promise().item;
  }

  /// Uses up the remaining items.
  uint64_t count() {
    uint64_t items = 0;
    while (next() != nullptr) ++items;
    return items;
  }

 private:
  using Handle = std::coroutine_handle<promise_type>;

  explicit ItemStream(Handle coroutine) : coroutine_(coroutine) {}

  void swap(ItemStream& other) noexcept {
    std::swap(coroutine_, other.coroutine_);
    if (pending_ || other.pending_) std::swap(only_, other.only_);
    std::swap(pending_, other.pending_);
  }

  Handle coroutine_;
  Item only_;
  bool pending_ = false;
};

}  // namespace xylem::reader::xpath
