// MaxScore. Lists whose bounds together cannot reach the top hits need not be walked: they trail, and are
// only asked about the candidates that the others, which lead, bring up.
#pragma once

#include <span>
#include <vector>

#include "reader/search/ranking/top_hits.h"

namespace xylem::reader::search {

class MaxScore {
 public:
  struct List {
    double bound = 0;
    uint64_t size = 0;
    bool can_lead = true;  ///< not if it only excludes
    bool in_cover = true;  ///< every hit is in some list that has this flag
  };

  /// The caller fills these in before each `divide`.
  std::vector<List>& lists() { return lists_; }
  const std::vector<List>& lists() const { return lists_; }

  /// Divides the lists, for the document at `place` and those after it.
  void divide(const TopHits& top, const Place& place);

  /// Lets more lists trail, if the top hits have improved enough. Says whether any did.
  bool narrow(const TopHits& top, const Place& place);

  std::span<const size_t> leading() const { return std::span(order_).subspan(trailing_); }

  /// Those that promise most for their size come last.
  std::span<const size_t> trailing() const { return std::span(order_).first(trailing_); }

  /// What any candidate may score beside its lists. Set it before `divide`.
  void set_base(double base) { base_ = base; }

  /// The base, plus the bounds of the first `count` trailing lists.
  double trailing_bound(size_t count) const { return sums_[count]; }

  /// What to multiply a sum of bounds by.
  double margin() const { return margin_; }
  void set_margin(double margin) { margin_ = margin; }

 private:
  void sum_bounds();
  void prefer_cover();

  std::vector<List> lists_;
  double base_ = 0;
  double margin_ = kRoundingMargin;
  std::vector<size_t> order_;
  std::vector<double> sums_;
  size_t trailing_ = 0;
};

}  // namespace xylem::reader::search
