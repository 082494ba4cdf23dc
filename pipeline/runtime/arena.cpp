#include "pipeline/runtime/arena.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <new>

namespace xylem::pipeline {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kFirstChunk = size_t{64} << 10;

}  // namespace

Pages::Pages(size_t size) {
  const size_t slack = size >= kHugePage ? kHugePage : 0;
  // One call maps small pages faster than a fault for each. An edit uses little of its first chunks.
  const int populate = size > kFirstChunk && size < kHugePage ? MAP_POPULATE : 0;
  void* mapped =
      mmap(nullptr, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | populate, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  auto* memory = static_cast<char*>(mapped);
  if (slack > 0) {
    const size_t lead = (0 - reinterpret_cast<uintptr_t>(mapped)) % kHugePage;
    if (lead > 0) munmap(memory, lead);
    memory += lead;
    madvise(memory, size, MADV_HUGEPAGE);
    size += slack - lead;
  }
  memory_ = {memory, Unmap{size}};
}

void Pages::Unmap::operator()(char* memory) const { munmap(memory, size); }

void Arena::add_chunk(size_t least) {
  // Chunks grow with the arena, so an edit takes little and a small budget is not spent in one step.
  const size_t size =
      std::max(least, memory_ >= 2 * kHugePage ? kHugePage : std::max(kFirstChunk, memory_ / 4));
  next_ = chunks_.emplace_back(size).data();
  left_ = size;
  memory_ += size;
}

}  // namespace xylem::pipeline
