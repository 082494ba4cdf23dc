// What a writer may use: memory, threads, and a place for what outgrows memory.
#pragma once

#include <cstdint>
#include <filesystem>

#include "pipeline/io/spill.h"
#include "xylem/writer.h"

namespace xylem::pipeline {

/// How `--memory` is shared out, in bytes.
struct Budget {
  explicit Budget(uint64_t total);

  uint64_t builder;      ///< for each of two: one is filled while the other is written
  uint64_t parsed;       ///< fragments that wait for the inverter
  uint64_t deferred;     ///< revisions that wait to be applied
  uint64_t name_filter;  ///< the Bloom filter of a run's new names
  uint64_t merge;
};

struct Resources {
  /// Temporary files go into `folder`.
  Resources(const WriterOptions& given, const std::filesystem::path& folder);

  /// Throws ErrorCode::cancelled if the caller has asked for that.
  void poll() const;

  WriterOptions options;
  Budget budget;
  SpillPlace spill_place;
  unsigned threads;  ///< at least 1
};

}  // namespace xylem::pipeline
