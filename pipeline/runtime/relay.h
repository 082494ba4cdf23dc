// Makes one step of the work a stage of a pipeline: what one thread notes down in chunks, another carries
// out.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace xylem::pipeline {

struct RelayPlan {
  size_t depth = 1;         ///< so many chunks may be under way
  bool has_thread = false;  ///< without one, each chunk is consumed as it is passed
};

/// Whose turn it is with each of a ring of slots.
///
/// Consuming a chunk tells how much memory the consumer then has. That becomes known `depth` chunks later,
/// whether there is a thread or not, so what is decided by it does not depend on timing.
class RelayRing {
 public:
  using Consume = std::function<size_t(size_t slot)>;

  RelayRing(RelayPlan plan, Consume consume);
  RelayRing(const RelayRing&) = delete;

  /// Drops the chunks that wait.
  ~RelayRing();

  size_t slots() const { return has_thread_ ? memories_.size() : 1; }

  /// The one being filled.
  size_t slot() const { return passed_ % slots(); }

  /// These throw what the consumer threw.
  void pass();
  void finish();

  size_t memory() const { return memory_; }

 private:
  void hand_over();
  void wait_until_behind_by(uint64_t chunks, std::unique_lock<std::mutex>& lock);
  void work();

  bool has_thread_;
  Consume consume_;
  std::vector<size_t> memories_;  // after each of the last chunks
  size_t memory_ = 0;

  std::mutex mutex_;
  std::condition_variable has_work_;
  std::condition_variable has_room_;
  uint64_t passed_ = 0;
  uint64_t consumed_ = 0;
  uint64_t awaited_ = 0;  // the producer waits until so many are consumed
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::thread thread_;
};

/// Declare it after all that `consume` uses. The thread starts with the first full chunk.
template <class Chunk>
class Relay {
 public:
  /// `consume` empties the chunk, and returns the consumer's memory, which never shrinks.
  Relay(RelayPlan plan, std::function<size_t(Chunk&)> consume)
      : chunks_(plan.has_thread ? plan.depth : 1),
        open_(chunks_.data()),
        ring_(plan, [this, consume = std::move(consume)](size_t slot) { return consume(chunks_[slot]); }) {}

  /// The one being filled.
  Chunk& chunk() { return *open_; }

  /// Hands it on, and begins another.
  void pass() {
    ring_.pass();
    open_ = &chunks_[ring_.slot()];
  }

  /// Has all chunks consumed, the open one too. Until the next `pass`, the caller may use what the consumer
  /// does.
  void finish() { ring_.finish(); }

  size_t memory() const { return ring_.memory(); }

 private:
  /// Two threads never write to one cache line.
  struct alignas(64) Slot : Chunk {};

  std::vector<Slot> chunks_;
  Chunk* open_;
  RelayRing ring_;
};

}  // namespace xylem::pipeline
