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
  bool is_absent = false;  ///< both `skip` and `inline`, here or above: words and phrases run on across it
  bool is_html = false;
  bool may_join = false;      ///< its attributes decide
  bool is_note_mark = false;  ///< here, or above through inline elements
};

/// Follows the summary as it grows. Not safe to share between threads.
class PathRules {
 public:
  PathRules(const TextSettings& settings, const PathSummary& summary);

  PathTraits operator[](PathId path) {
    if (raw(path) >= traits_.size()) extend();
    return traits_[raw(path)];
  }

  bool has_joins() const { return !join_.empty(); }
  bool lets_words_run_on() const { return !inline_.empty() || has_joins(); }

  /// Whether the element with this start tag joins the two halves of a word.
  bool joins(PathId path, std::string_view start_tag) const;

 private:
  /// A pattern, and apart from it the tests of its last step.
  struct JoinRule {
    PathPattern pattern;
    std::vector<PathPattern::Predicate> tests;
  };

  using Patterns = std::vector<PathPattern>;

  void extend();

  const PathSummary& summary_;
  Patterns inline_;
  Patterns skip_;
  Patterns exact_;
  Patterns text_attributes_;
  Patterns html_;
  Patterns note_marks_;
  std::vector<JoinRule> join_;
  bool has_absent_elements_;
  std::vector<PathTraits> traits_;
};

/// The weight of each path: that of the nearest element, itself or above, that a pattern matches, or else 1.
/// Of equally specific patterns, the last counts.
/// `known` are those of the first paths, from before the summary grew.
std::vector<double> path_weights(const Weights& weights, const PathSummary& summary,
                                 std::vector<double> known = {});

}  // namespace xylem::indexfmt
