// What searches need to know of an index's settings and paths. It is worked out once for each index and
// thread.
#pragma once

#include <memory>
#include <string>
#include <unordered_set>
#include <vector>

#include "indexfmt/text/path_rules.h"
#include "indexfmt/text/words.h"
#include "reader/view/corpus.h"

namespace xylem::reader::search {

/// `es` for each path.
class PathWeights {
 public:
  PathWeights(const Weights& weights, const PathSummary& summary);

  double operator[](PathId path) const { return by_path_[raw(path)]; }
  double greatest() const { return greatest_; }
  bool all_one() const { return all_one_; }

  /// Whether all are short binary fractions, such as 3 or 0.25, whose sums are the same in any order.
  bool add_exactly() const { return add_exactly_; }

 private:
  std::vector<double> by_path_;
  double greatest_ = 0;
  bool all_one_ = true;
  bool add_exactly_ = true;
};

struct RootPath {
  PathId path;
  Lists starts;
};

/// Not safe to share between threads.
struct Profile {
  /// The calling thread's.
  static std::shared_ptr<Profile> of(const Corpus& corpus);

  explicit Profile(const Store& store);

  WordSplitter splitter;
  std::unordered_set<std::string> stop_words;  ///< folded
  PathRules rules;
  PathWeights weights;
  std::vector<RootPath> roots;  ///< the commonest first
  Level greatest_depth = 0;
};

}  // namespace xylem::reader::search
