#include "pipeline/io/spill.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <new>

#include "pipeline/io/file_system.h"

namespace xylem::pipeline {
namespace {

Descriptor nameless_file(const std::filesystem::path& folder) {
  Descriptor file = formats::open_nameless_file(folder);
  if (!file.valid()) throw_system_error("create a temporary file in", folder);
  return file;
}

}  // namespace

SpillBytes::~SpillBytes() {
  if (file_.valid()) {
    munmap(data_, capacity_);
  } else {
    std::free(data_);
  }
}

void SpillBytes::grow(size_t needed) {
  const size_t capacity = std::max({needed, capacity_ + capacity_ / 2, size_t{256}});
  if (!file_.valid() && capacity <= place_->memory_bytes) {
    void* larger = std::realloc(data_, capacity);
    if (larger == nullptr) throw std::bad_alloc();
    data_ = static_cast<char*>(larger);
    capacity_ = capacity;
    return;
  }
  Descriptor fresh = file_.valid() ? Descriptor() : nameless_file(place_->folder);
  const int file = fresh.valid() ? fresh.get() : file_.get();
  // Space is taken now, as a full disk would otherwise show as a signal on some later store.
  errno = posix_fallocate(file, 0, static_cast<off_t>(capacity));
  void* mapped =
      errno == 0 ? mmap(nullptr, capacity, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0) : MAP_FAILED;
  if (mapped == MAP_FAILED) throw_system_error("grow a temporary file in", place_->folder);
  if (fresh.valid()) {
    std::copy_n(data_, size_, static_cast<char*>(mapped));
    std::free(data_);
    file_ = std::move(fresh);
  } else {
    munmap(data_, capacity_);
  }
  data_ = static_cast<char*>(mapped);
  capacity_ = capacity;
}

void SpillBytes::release_pages() const { madvise(data_, capacity_, MADV_DONTNEED); }

}  // namespace xylem::pipeline
