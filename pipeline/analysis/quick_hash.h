// The hash of the tables that the writer keeps in memory. It is never stored.
#pragma once

#include <cstdint>
#include <string_view>

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1  // GCC cannot follow them under -Og
#include <xxhash.h>

namespace xylem::pipeline {

/// XXH3 compiled in place, for the tables that are probed once for every word and tag.
inline uint64_t quick_hash(std::string_view bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace xylem::pipeline
