#include "indexfmt/codec/hash.h"

#include <xxhash.h>

namespace xylem::indexfmt {

uint64_t hash(std::string_view bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace xylem::indexfmt
