// The threads that compress blocks and encode lists beside the inverter.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>
#include <type_traits>
#include <vector>

namespace xylem::pipeline {

/// A pool of threads, which start when there is first work for them. A task must not wait for another.
class Workers {
 public:
  /// With no threads, tasks run as they are submitted.
  explicit Workers(unsigned threads) : most_(threads) {}

  /// Finishes the tasks that were submitted.
  ~Workers();

  template <class Task>
  std::future<std::invoke_result_t<Task>> submit(Task task) {
    auto packaged = std::make_shared<std::packaged_task<std::invoke_result_t<Task>()>>(std::move(task));
    auto result = packaged->get_future();
    enqueue([packaged] { (*packaged)(); });
    return result;
  }

  /// Runs the next task on this thread. False if the pool is large, or has a thread for each task.
  bool help();

 private:
  /// Beside so many threads, the one that hands out the tasks is the bottleneck, and takes none itself.
  static constexpr unsigned kEnoughAlone = 4;

  void enqueue(std::function<void()> task);
  void work();
  void run_next(std::unique_lock<std::mutex>& lock);

  unsigned most_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> tasks_;
  unsigned busy_ = 0;
  bool stopping_ = false;
  std::vector<std::thread> threads_;
};

/// Tasks that use their caller's objects, and so are waited for also when the caller throws.
template <class Result>
class TaskQueue {
 public:
  explicit TaskQueue(Workers& workers) : workers_(workers) {}
  TaskQueue(const TaskQueue&) = delete;
  TaskQueue& operator=(const TaskQueue&) = delete;
  ~TaskQueue() {
    for (const std::future<Result>& result : results_) result.wait();
  }

  size_t size() const { return results_.size(); }

  template <class Task>
  void push(Task task) {
    results_.push_back(workers_.submit(std::move(task)));
  }

  /// The result of the oldest, or what it threw. Rather than wait for it, the caller takes on tasks too.
  Result pop() {
    while (results_.front().wait_for(std::chrono::seconds(0)) != std::future_status::ready && workers_.help())
      continue;
    std::future<Result> result = std::move(results_.front());
    results_.pop_front();
    return result.get();
  }

 private:
  Workers& workers_;
  std::deque<std::future<Result>> results_;
};

/// Lowers the calling thread's priority. Where there are more threads than cores, the one that inverts, which
/// all others wait for, then keeps its core.
void give_way();

}  // namespace xylem::pipeline
