// The counts and sizes that `stats` prints.
#pragma once

#include "reader/view/corpus.h"

namespace xylem::reader {

struct Statistics {
  // Of the snapshot.
  uint64_t commit = 0;
  uint64_t documents = 0;
  uint64_t elements = 0;
  uint64_t paths = 0;  ///< of elements
  uint64_t words = 0;
  uint64_t source_bytes = 0;

  // Of the files, with all their commits. Postings and blocks are shared, so the bytes of whole versions and
  // of deltas are each segment's size, divided as its source is.
  uint64_t oldest_commit = 0;
  uint64_t index_bytes = 0;
  uint64_t segments = 0;
  uint64_t whole_versions = 0;
  uint64_t whole_bytes = 0;
  uint64_t delta_versions = 0;
  uint64_t delta_bytes = 0;
  indexfmt::Settings settings;
};

Statistics gather_statistics(Corpus& corpus);

}  // namespace xylem::reader
