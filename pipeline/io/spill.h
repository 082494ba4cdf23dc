// Arrays for what may outgrow memory, such as a new revision of a huge document while it is compared with the
// old.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <span>
#include <string>
#include <type_traits>

#include "formats/output/descriptor.h"

namespace xylem::pipeline {

using formats::Descriptor;

struct SpillPlace {
  std::filesystem::path folder;
  size_t memory_bytes =
      SIZE_MAX;  ///< what one array may take before it moves to a nameless file in the folder
};

/// Growing it moves its bytes.
class SpillBytes {
 public:
  /// `place` must outlive it.
  explicit SpillBytes(const SpillPlace& place) : place_(&place) {}
  SpillBytes(const SpillBytes&) = delete;
  SpillBytes& operator=(const SpillBytes&) = delete;
  ~SpillBytes();

  size_t size() const { return size_; }

  char* at(size_t offset) const {
    // Pages of the file count as memory while they are mapped in, so they are let go now and then.
    if (file_.valid() && ++accesses_ % (size_t{1} << 17) == 0) release_pages();
    return data_ + offset;
  }

  void append(const void* bytes, size_t size) {
    if (size == 0) return;
    if (size > capacity_ - size_) grow(size_ + size);
    std::memcpy(at(size_), bytes, size);
    size_ += size;
  }

  void clear() { size_ = 0; }

 private:
  void grow(size_t needed);
  void release_pages() const;

  const SpillPlace* place_;
  Descriptor file_;
  char* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
  mutable size_t accesses_ = 0;
};

template <class T>
  requires std::is_trivially_copyable_v<T>
class SpillArray {
 public:
  explicit SpillArray(const SpillPlace& place) : bytes_(place) {}

  size_t size() const { return bytes_.size() / sizeof(T); }
  T& operator[](size_t i) const { return *reinterpret_cast<T*>(bytes_.at(i * sizeof(T))); }
  std::span<T> span() const { return {reinterpret_cast<T*>(bytes_.at(0)), size()}; }
  void push_back(const T& value) { bytes_.append(&value, sizeof value); }
  void clear() { bytes_.clear(); }

 private:
  SpillBytes bytes_;
};

}  // namespace xylem::pipeline
