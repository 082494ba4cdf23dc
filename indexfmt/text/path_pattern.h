// The patterns by which a configuration picks elements and attributes: `title`, `author/name`, `/book/title`,
// `row/@Body`, `field[@tag='001']`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/path_summary.h"

namespace xylem::indexfmt {

/// A name, the end of a path, or a path from the root. Names are matched as written; `*` is any name and
/// `*:name` any prefix or none.
class PathPattern {
 public:
  /// `[2]`, `[@a]` or `[@a='v']`, as in XPath.
  struct Predicate {
    uint64_t position = 0;  ///< 0 for a test of an attribute
    std::string attribute;
    std::optional<std::string> value;
  };

  struct Step {
    std::string name;
    std::vector<Predicate> predicates;

    bool takes_name(std::string_view written) const;
  };

  /// Takes any text. What is no pattern matches nothing; a configuration is checked before it gets here.
  explicit PathPattern(std::string_view text);

  /// The patterns of `a | b`; none for an empty text.
  static std::vector<PathPattern> alternatives(std::string_view text);

  /// The pattern that picks what this path selects from a document's root: `/*/a/b` for `a/b`.
  PathPattern from_root() const;

  /// Those that stand for elements.
  const std::vector<Step>& steps() const { return steps_; }

  /// The name after a closing `@`; empty if the pattern picks elements.
  const std::string& attribute() const { return attribute_.name; }

  bool is_anchored() const { return anchored_; }
  bool has_predicates() const;

  /// Whether the steps lead to an element at `depth`, which is 1 for the root. `fits(step, level)` tells
  /// whether the element's ancestor at depth `level` fits that step; it is asked from the element upwards.
  template <class Fits>
  bool leads_to(size_t depth, Fits fits) const {
    if (anchored_ ? depth != steps_.size() : depth < steps_.size()) return false;
    for (size_t step = steps_.size(); step-- > 0; --depth) {
      if (!fits(step, depth)) return false;
    }
    return true;
  }

  /// A path of the summary has neither positions nor values, so no step with a predicate fits it.
  bool matches(const PathSummary& summary, PathId path) const;

  /// Of two patterns that match one path, the more specific counts.
  size_t specificity() const {
    return 2 * (steps_.size() + (attribute().empty() ? 0 : 1)) + (anchored_ ? 1 : 0);
  }

 private:
  bool anchored_;
  std::vector<Step> steps_;
  Step attribute_;
};

}  // namespace xylem::indexfmt
