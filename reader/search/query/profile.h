// What searches need to know of an index's settings and paths. It is worked out once for each index and
// thread.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "indexfmt/text/path_rules.h"
#include "indexfmt/text/word_forms.h"
#include "reader/search/cursors/shelves.h"
#include "reader/search/ranking/root_cache.h"
#include "reader/view/corpus.h"

namespace xylem::reader::search {

/// The weight of each path, from the `[weight]` table.
class PathWeights {
 public:
  PathWeights(const indexfmt::Weights& weights, const Store& store);

  double operator[](PathId path) const { return by_path_[raw(path)]; }
  double greatest() const { return greatest_; }

  /// Among the paths that are not heavy (Settings::listed_weights).
  double greatest_light() const { return greatest_light_; }

  bool is_heavy(PathId path) const { return heavy_[raw(path)]; }

  /// Whether each heavy path has the greatest weight, and each other one the greatest light weight.
  bool are_two() const { return are_two_; }

  bool all_one() const { return all_one_; }

  /// Whether all are short binary fractions, such as 3 or 0.25, whose sums are the same in any order.
  bool add_exactly() const { return add_exactly_; }

 private:
  std::vector<double> by_path_;
  std::vector<bool> heavy_;
  double greatest_ = 0;
  double greatest_light_ = 0;
  bool are_two_ = true;
  bool all_one_ = true;
  bool add_exactly_ = true;
};

struct RootPath {
  PathId path;
  Lists starts;
};

struct Totals {
  uint64_t documents = 0;
  uint64_t elements = 0;
  uint64_t elements_with_words = 0;
};

/// Not safe to share between threads.
struct Profile {
  /// The calling thread's.
  static std::shared_ptr<Profile> of(const Corpus& corpus);

  explicit Profile(const Store& store);

  /// Both are remembered for the commit that was last asked about.
  const Totals& totals(Corpus& corpus);
  indexfmt::Tally tally_of_name(Corpus& corpus, std::string_view name);

  /// Null while it is cheaper to open a document for each of `positions`, and of those in earlier calls, than
  /// to learn which documents have changed. They too are remembered for one commit.
  std::shared_ptr<Shelves> shelves(Corpus& corpus, uint64_t positions = UINT32_MAX);

  bool is_stop_word(std::string_view word) { return stop_words_.contains(forms.unaccented(word)); }

  indexfmt::WordSplitter splitter;
  indexfmt::WordForms forms;
  indexfmt::PathRules rules;
  PathWeights weights;
  std::vector<RootPath> roots;  ///< the commonest first
  Level greatest_depth = 0;
  RootCache first_roots;
  RootCache run_roots;

 private:
  std::unordered_set<std::string> stop_words_;
  std::optional<CommitNumber> commit_;
  Totals totals_;
  std::shared_ptr<Shelves> shelves_;
  uint64_t positions_without_shelves_ = 0;
  std::map<std::string, indexfmt::Tally, std::less<>> names_;
};

}  // namespace xylem::reader::search
