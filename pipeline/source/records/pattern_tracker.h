// Holds path patterns against the elements of a document as they stream by.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/path_pattern.h"

namespace xylem::pipeline {

using indexfmt::PathPattern;

/// The value of an attribute in a self-contained start tag. It may lie in `scratch`.
std::optional<std::string_view> attribute_of(std::string_view tag, std::string_view name,
                                             std::string& scratch);

/// A predicate can be decided only while its element's start tag passes. So the tracker notes then, for each
/// step of each pattern, whether the element fits it, and keeps the notes while the element is open.
class PatternTracker {
 public:
  /// `patterns` must outlive the tracker.
  explicit PatternTracker(std::span<const PathPattern> patterns);

  /// Opens an element at `depth`, which is 1 for a root, and closes those that were there or deeper. Returns
  /// the first pattern that leads to it, and whose closing attribute it has, or null.
  /// REQUIRES: its ancestors were entered.
  const PathPattern* enter(size_t depth, std::string_view name, std::string_view tag);

  /// Begins another document.
  void reset();

 private:
  bool fits(const PathPattern::Step& step, std::string_view tag, uint64_t* siblings);

  std::span<const PathPattern> patterns_;
  size_t steps_ = 0;       ///< of all patterns
  size_t predicates_ = 0;  ///< likewise
  size_t deepest_ = 0;     ///< no pattern leads below this depth

  std::vector<uint8_t> fits_;  ///< for each depth and step
  std::vector<uint64_t>
      siblings_;  ///< for each depth and predicate: the elements so far that it was asked of
  std::string scratch_;
};

}  // namespace xylem::pipeline
