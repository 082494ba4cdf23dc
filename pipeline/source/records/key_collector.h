// Gathers the value that patterns pick, such as a record's key, while the fragments pass by.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "pipeline/source/parsing/fragmenter.h"
#include "pipeline/source/records/pattern_tracker.h"

namespace xylem::pipeline {

class KeyCollector {
 public:
  /// `version_attribute` is `SourceOptions::key_version` without its `@`, and must outlive the collector.
  explicit KeyCollector(std::string_view version_attribute) : version_attribute_(version_attribute) {}

  void clear();

  /// `pattern` leads to the element that `start` opens at `depth`.
  void begin(const PathPattern& pattern, const FragmentView& start, size_t depth);

  /// Call it with every fragment but the start tags. `depth` is that of the innermost open element.
  void add(const FragmentView& fragment, size_t depth) {
    if (open_depth_ != 0) gather(fragment, depth);
  }

  size_t matches() const { return matches_; }

  /// Trimmed, and with its version after a dot unless that is 1. Empty if the match has no text.
  std::string key() const;

 private:
  void gather(const FragmentView& fragment, size_t depth);

  std::string_view version_attribute_;
  size_t matches_ = 0;
  size_t open_depth_ = 0;  ///< of the element whose text is wanted; 0 for none
  std::string value_;
  std::string version_;
  std::string scratch_;
};

}  // namespace xylem::pipeline
