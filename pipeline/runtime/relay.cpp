#include "pipeline/runtime/relay.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xylem::pipeline {

RelayRing::RelayRing(RelayPlan plan, Consume consume)
    : has_thread_(plan.has_thread && plan.depth > 1), consume_(std::move(consume)), memories_(plan.depth) {
  assert(plan.depth > 0);
}

RelayRing::~RelayRing() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  has_work_.notify_one();
  thread_.join();
}

void RelayRing::pass() {
  if (has_thread_) {
    hand_over();
  } else {
    memories_[passed_++ % memories_.size()] = consume_(0);
  }
  memory_ = std::max(memory_, memories_[passed_ % memories_.size()]);
}

/// Each side lets work gather before it wakes the other, which costs as much as a good part of a chunk.
void RelayRing::hand_over() {
  if (!thread_.joinable()) thread_ = std::thread([this] { work(); });
  std::unique_lock lock(mutex_);
  const uint64_t waiting = ++passed_ - consumed_;
  if (waiting == slots()) return wait_until_behind_by(slots() / 2, lock);
  lock.unlock();
  if (waiting > slots() / 4) has_work_.notify_one();
}

void RelayRing::finish() {
  if (thread_.joinable()) {
    std::unique_lock lock(mutex_);
    wait_until_behind_by(0, lock);
  }
  memory_ = consume_(slot());
}

void RelayRing::wait_until_behind_by(uint64_t chunks, std::unique_lock<std::mutex>& lock) {
  awaited_ = passed_ - chunks;
  if (consumed_ < awaited_) has_work_.notify_one();
  has_room_.wait(lock, [this] { return consumed_ >= awaited_ || failure_; });
  if (failure_) std::rethrow_exception(failure_);
}

void RelayRing::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    has_work_.wait(lock, [this] { return stopping_ || consumed_ < passed_; });
    if (stopping_) return;
    const size_t next = consumed_ % slots();
    lock.unlock();
    try {
      memories_[next] = consume_(next);
    } catch (...) {
      lock.lock();
      failure_ = std::current_exception();
      return has_room_.notify_one();
    }
    lock.lock();
    if (++consumed_ == awaited_) has_room_.notify_one();
  }
}

}  // namespace xylem::pipeline
