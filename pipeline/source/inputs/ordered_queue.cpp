#include "pipeline/source/inputs/ordered_queue.h"

#include <cassert>

namespace xylem::pipeline {
namespace {

size_t memory_of(const OrderedQueue::Item& item) {
  const Fragments& fragments = item.batch.fragments;
  size_t bytes = sizeof item + fragments.source.capacity() + fragments.asides.capacity() +
                 fragments.list.capacity() * sizeof(Fragment);
  for (const Part& part : item.batch.parts) bytes += sizeof part + part.name.size();
  return bytes;
}

}  // namespace

std::optional<size_t> OrderedQueue::claim() {
  const std::lock_guard lock(mutex_);
  const size_t file = head_ + slots_.size();
  if (file == files_ || failed_ || closed_) return std::nullopt;
  slots_.emplace_back();
  return file;
}

bool OrderedQueue::push(size_t file, Item item) {
  const size_t bytes = memory_of(item);
  std::unique_lock lock(mutex_);
  room_.wait(lock,
             [&] { return closed_ || buffered_ < buffer_bytes_ || (file == head_ && !head_is_ready()); });
  if (closed_) return false;
  assert(head_ <= file && file - head_ < slots_.size());
  failed_ = failed_ || item.failure;
  buffered_ += bytes;
  slots_[file - head_].push_back({std::move(item), bytes});
  const bool is_awaited = file == head_;
  lock.unlock();
  if (is_awaited) ready_.notify_one();
  return true;
}

std::optional<OrderedQueue::Item> OrderedQueue::pop() {
  std::unique_lock lock(mutex_);
  ready_.wait(lock, [&] { return closed_ || head_ == files_ || head_is_ready(); });
  if (closed_ || head_ == files_) return std::nullopt;

  Entry entry = std::move(slots_.front().front());
  slots_.front().pop_front();
  assert(entry.bytes <= buffered_);
  buffered_ -= entry.bytes;
  if (entry.item.batch.ends_file) {
    slots_.pop_front();
    ++head_;
  }
  // Waking the parsers for each tiny file would cost more than parsing it.
  const bool should_wake = buffered_ <= buffer_bytes_ / 2 || !head_is_ready();
  lock.unlock();
  if (should_wake) room_.notify_all();
  return std::move(entry.item);
}

void OrderedQueue::close() {
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  room_.notify_all();
  ready_.notify_all();
}

}  // namespace xylem::pipeline
