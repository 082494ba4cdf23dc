// The meeting point of the parser threads and the thread that indexes, where the input's order is restored.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <list>
#include <mutex>
#include <optional>

#include "pipeline/source/fragment.h"
#include "pipeline/source/source_options.h"

namespace xylem::pipeline {

/// Hands files out to parser threads, and their batches on to one consumer in the order of the files.
///
/// Parsers wait while too much is buffered. The parser of the consumer's current file is exempt whenever
/// nothing of that file is queued, so later files cannot starve it.
class OrderedQueue {
 public:
  struct Item {
    FragmentBatch batch;
    SourceReport report;         ///< of the whole file, with the batch that ends it
    std::exception_ptr failure;  ///< instead of a batch
  };

  OrderedQueue(size_t files, size_t buffer_bytes) : files_(files), buffer_bytes_(buffer_bytes) {}

  /// The next file to parse, or nothing.
  std::optional<size_t> claim();

  /// Returns false once the queue is closed. REQUIRES: `file` was claimed, and has not ended.
  bool push(size_t file, Item item);

  /// Nothing after the last file has ended, or once the queue is closed.
  std::optional<Item> pop();

  void close();

 private:
  struct Entry {
    Item item;
    size_t bytes;
  };

  /// The batches of a file that is being parsed or is not yet consumed.
  using FileBatches = std::list<Entry>;

  bool head_is_ready() const { return !slots_.empty() && !slots_.front().empty(); }

  const size_t files_;
  const size_t buffer_bytes_;

  std::mutex mutex_;
  std::condition_variable room_;
  std::condition_variable ready_;
  std::deque<FileBatches> slots_;  ///< from `head_` on
  size_t head_ = 0;
  size_t buffered_ = 0;
  bool failed_ = false;
  bool closed_ = false;
};

}  // namespace xylem::pipeline
