// The one hash function that the format uses, for checksums and ids.
#pragma once

#include <cstdint>
#include <string_view>

namespace xylem::indexfmt {

/// XXH3, 64 bits. Its values are part of the format.
uint64_t hash(std::string_view bytes, uint64_t seed = 0);

}  // namespace xylem::indexfmt
