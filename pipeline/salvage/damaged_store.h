// Puts what is left of an index together as a store that opens: mends segments, finds their order where the
// manifest is gone, and stands an empty segment in for each that is lost.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "pipeline/io/spill.h"
#include "reader/storage/store.h"

namespace xylem::pipeline {

using Tell = std::function<void(const std::string&)>;

struct DamagedStore {
  struct LostSegment {
    std::string name;
    reader::Mapping mapping;
  };

  /// Its summary goes as far as it can be read, and a token of a later path counts as damaged.
  std::shared_ptr<const reader::Store> store;
  std::vector<size_t> stand_ins;           ///< among its segments, in order
  std::vector<LostSegment> lost_segments;  ///< files of lost segments, whose source may yet be carved out
  /// The same up to the first stand-in, with the commits that end before it.
  std::shared_ptr<const reader::Store> unbroken;
};

/// Only reads `index`. Mended copies go to `place`, which must outlive the result.
DamagedStore open_damaged_store(const std::filesystem::path& index, const SpillPlace& place,
                                const Tell& mended, const Tell& lost, const std::function<void()>& poll);

}  // namespace xylem::pipeline
