// What the text settings mean for each path of the summary.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/path_summary.h"
#include "indexfmt/settings.h"
#include "indexfmt/text/path_pattern.h"

namespace xylem::indexfmt {

struct PathTraits {
  bool skip = false;       ///< here or above
  bool exact = false;      ///< here or above
  bool is_inline = false;  ///< never in a skipped element
  bool is_text = false;    ///< an attribute whose words count for its element
};

/// Follows the summary as it grows. Not safe to share between threads.
class PathRules {
 public:
  PathRules(const TextSettings& settings, const PathSummary& summary);

  PathTraits operator[](PathId path) {
    if (raw(path) >= traits_.size()) extend();
    return traits_[raw(path)];
  }

 private:
  using Patterns = std::vector<PathPattern>;

  void extend();

  const PathSummary& summary_;
  Patterns inline_;
  Patterns skip_;
  Patterns exact_;
  Patterns text_attributes_;
  std::vector<PathTraits> traits_;
};

/// The weight of each path: that of the nearest element, itself or above, that a pattern matches, or else 1.
/// Of equally specific patterns, the last counts.
std::vector<double> path_weights(const Weights& weights, const PathSummary& summary);

}  // namespace xylem::indexfmt
