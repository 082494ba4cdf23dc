// The bounds within which input is read, so that no file can take all memory or time.
#pragma once

#include <cstdint>

namespace xylem::pipeline {

struct ParseLimits {
  uint64_t depth = 10'000;
  uint64_t name_bytes = uint64_t{1} << 16;
  uint64_t node_bytes = uint64_t{1} << 28;        ///< one tag with its attributes, text node or comment
  uint64_t record_bytes = uint64_t{1} << 28;      ///< a record is held whole until its end tag
  uint64_t entity_expansion = 100;                ///< times the bytes read
  uint64_t archive_expansion = 10'000;            ///< times the compressed bytes
  uint64_t dictionary_bytes = uint64_t{1} << 30;  ///< what xz, zip or 7z may ask the decoder to keep
};

}  // namespace xylem::pipeline
