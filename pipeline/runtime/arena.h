// Memory for the segment being built, which is taken in large blocks and given back all at once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace xylem::pipeline {

/// Zeroed memory straight from the system, in huge pages where it is large enough. Unlike the heap's, it is
/// given back the moment it is freed, which is what keeps a long run within its budget.
class Pages {
 public:
  Pages() = default;
  explicit Pages(size_t size);

  char* data() const { return memory_.get(); }

 private:
  struct Unmap {
    size_t size;
    void operator()(char* memory) const;
  };

  std::unique_ptr<char, Unmap> memory_;
};

/// Hands out zeroed memory that is all freed at once.
class Arena {
 public:
  /// Aligned to eight bytes.
  char* allocate(size_t size) {
    size = (size + 7) & ~size_t{7};
    if (size > left_) add_chunk(size);
    left_ -= size;
    next_ += size;
    return next_ - size;
  }

  /// As much of `size` as the current chunk has, or else a new one. Do not mix it with `allocate`.
  std::span<char> allocate_up_to(size_t size) {
    if (left_ == 0) add_chunk(1);
    size = std::min(size, left_);
    left_ -= size;
    next_ += size;
    return {next_ - size, size};
  }

  size_t memory() const { return memory_; }

 private:
  void add_chunk(size_t least);

  std::vector<Pages> chunks_;
  char* next_ = nullptr;
  size_t left_ = 0;
  size_t memory_ = 0;
};

}  // namespace xylem::pipeline
