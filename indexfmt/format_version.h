// An index keeps for life the format version that it was made in, so that the release which made it still
// opens it. The version also fixes how words and values become keys.
#pragma once

#include <cstdint>

namespace xylem::indexfmt {

/// That of new indexes.
inline constexpr uint32_t kFormatVersion = 2;

}  // namespace xylem::indexfmt
