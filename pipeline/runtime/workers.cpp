#include "pipeline/runtime/workers.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

namespace xylem::pipeline {

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::enqueue(std::function<void()> task) {
  if (most_ == 0) return task();
  {
    const std::lock_guard lock(mutex_);
    tasks_.push_back(std::move(task));
    if (threads_.size() < std::min<size_t>(most_, tasks_.size() + busy_))
      threads_.emplace_back([this] { work(); });
  }
  changed_.notify_one();
}

void Workers::run_next(std::unique_lock<std::mutex>& lock) {
  const std::function<void()> task = std::move(tasks_.front());
  tasks_.pop_front();
  lock.unlock();
  task();
}

bool Workers::help() {
  std::unique_lock lock(mutex_);
  if (most_ >= kEnoughAlone || tasks_.size() + busy_ <= most_) return false;
  run_next(lock);
  return true;
}

void Workers::work() {
  give_way();
  for (std::unique_lock lock(mutex_);; --busy_) {
    changed_.wait(lock, [this] { return stopping_ || !tasks_.empty(); });
    if (tasks_.empty()) return;
    ++busy_;
    run_next(lock);
    lock.lock();
  }
}

void give_way() {
  constexpr int kSteps = 5;
  const auto thread = static_cast<id_t>(gettid());
  setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + kSteps);
}

}  // namespace xylem::pipeline
