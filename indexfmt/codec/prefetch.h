// Asks for memory ahead of its use, so that cache misses overlap.
#pragma once

namespace xylem::indexfmt {

/// GCC takes a function that only prefetches for one without effect, and drops its calls.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

}  // namespace xylem::indexfmt
