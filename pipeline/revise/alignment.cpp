#include "pipeline/revise/alignment.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>

namespace xylem::pipeline {
namespace {

/// Up to this many pairs, all are weighed against each other.
constexpr size_t kWeighedPairs = size_t{1} << 16;

/// Anchors are sought among this many children at a time, which bounds memory among millions.
constexpr size_t kAnchorWindow = size_t{1} << 17;

constexpr double kEqualScore = 2;

struct Range {
  size_t begin;
  size_t end;

  size_t size() const { return end - begin; }
};

using Pair = std::pair<size_t, size_t>;

/// The longest subsequence whose second members ascend.
std::vector<Pair> longest_ascending(const std::vector<Pair>& pairs) {
  std::vector<size_t> tails;
  std::vector<size_t> before(pairs.size());
  for (size_t i = 0; i < pairs.size(); ++i) {
    const auto place =
        std::ranges::lower_bound(tails, pairs[i].second, {}, [&](size_t t) { return pairs[t].second; });
    before[i] = place == tails.begin() ? SIZE_MAX : *std::prev(place);
    if (place == tails.end()) {
      tails.push_back(i);
    } else {
      *place = i;
    }
  }
  std::vector<Pair> longest(tails.size());
  for (size_t i = tails.empty() ? 0 : tails.back(), place = tails.size(); place-- > 0; i = before[i]) {
    longest[place] = pairs[i];
  }
  return longest;
}

class Aligner {
 public:
  Aligner(std::span<const Child> old_children, std::span<const Child> new_children, const Likeness& likeness,
          const std::function<void(size_t, size_t)>& match)
      : old_(old_children), new_(new_children), likeness_(likeness), match_(match) {}

  /// `anchored` says that these ranges lie between anchors, so that looking for more would be quadratic.
  void run(Range a, Range b, bool anchored) {
    while (a.size() > 0 && b.size() > 0) {
      if (equal(a.begin, b.begin)) {
        match_(a.begin++, b.begin++);
        continue;
      }
      size_t tail = 0;
      while (tail < std::min(a.size(), b.size()) && equal(a.end - tail - 1, b.end - tail - 1)) ++tail;
      if (tail > 0) {
        run({a.begin, a.end - tail}, {b.begin, b.end - tail}, anchored);
        for (; tail > 0; --tail) match_(a.end - tail, b.end - tail);
        return;
      }
      if (a.size() * b.size() <= kWeighedPairs) {
        weigh(a, b, SIZE_MAX);
        return;
      }
      if (anchored || !advance_by_anchors(a, b)) advance_by_weighing(a, b);
    }
  }

 private:
  bool equal(size_t i, size_t j) const { return old_[i].hash == new_[j].hash; }

  /// Children that occur once on each side, in the longest common order.
  bool advance_by_anchors(Range& a, Range& b) {
    if (a.begin < barren_until_) return false;
    constexpr size_t kRepeated = SIZE_MAX - 1;
    std::unordered_map<uint64_t, Pair> places;
    for (size_t i = a.begin; i < std::min(a.end, a.begin + kAnchorWindow); ++i) {
      const auto [entry, is_new] = places.try_emplace(old_[i].hash, i, SIZE_MAX);
      if (!is_new) entry->second.second = kRepeated;
    }
    for (size_t j = b.begin; j < std::min(b.end, b.begin + kAnchorWindow); ++j) {
      const auto found = places.find(new_[j].hash);
      if (found != places.end()) found->second.second = found->second.second == SIZE_MAX ? j : kRepeated;
    }
    std::vector<Pair> unique;
    for (const auto& [hash, pair] : places) {
      if (pair.second < kRepeated) unique.push_back(pair);
    }
    std::ranges::sort(unique);
    const std::vector<Pair> anchors = longest_ascending(unique);
    if (anchors.size() < unique.size()) {
      for (const Pair& pair : unique) {
        if (!std::ranges::binary_search(anchors, pair)) moved_.insert(old_[pair.first].hash);
      }
    }
    barren_until_ = anchors.size() < 16 ? a.begin + kAnchorWindow / 2 : 0;
    for (const auto& [i, j] : anchors) {
      run({a.begin, i}, {b.begin, j}, true);
      match_(i, j);
      a.begin = i + 1;
      b.begin = j + 1;
    }
    return !anchors.empty();
  }

  /// Weighs the front of both ranges, and keeps the first half of what that finds.
  void advance_by_weighing(Range& a, Range& b) {
    constexpr size_t kSide = 64;
    const Range front_a{a.begin, std::min(a.end, a.begin + kSide)};
    const Range front_b{b.begin, std::min(b.end, b.begin + kSide)};
    if (const std::optional<Pair> last = weigh(front_a, front_b, kSide / 2)) {
      a.begin = last->first + 1;
      b.begin = last->second + 1;
    } else if (a.size() > b.size()) {
      a.begin = front_a.end;
    } else {
      b.begin = front_b.end;
    }
  }

  /// Pairs of equal children, and of like ones that have no equal on the other side.
  std::vector<double> scores(Range a, Range b) const {
    std::unordered_map<uint64_t, std::pair<size_t, size_t>> counts;
    for (size_t i = a.begin; i < a.end; ++i) ++counts[old_[i].hash].first;
    for (size_t j = b.begin; j < b.end; ++j) ++counts[new_[j].hash].second;
    const auto may_differ = [&](uint64_t hash) {
      return counts[hash].first != counts[hash].second && !moved_.contains(hash);
    };
    std::vector<bool> free_new(b.size());
    for (size_t j = 0; j < b.size(); ++j) free_new[j] = may_differ(new_[b.begin + j].hash);
    std::vector<double> table(a.size() * b.size());
    for (size_t i = 0; i < a.size(); ++i) {
      const bool free_old = may_differ(old_[a.begin + i].hash);
      for (size_t j = 0; j < b.size(); ++j) {
        table[i * b.size() + j] = equal(a.begin + i, b.begin + j) ? kEqualScore
                                  : free_old && free_new[j] ? likeness_(old_[a.begin + i], new_[b.begin + j])
                                                            : 0;
      }
    }
    return table;
  }

  /// Matches up to `most` pairs of the best ordered pairing, and returns the last.
  std::optional<Pair> weigh(Range a, Range b, size_t most) {
    const std::vector<double> score = scores(a, b);
    const size_t width = b.size() + 1;
    std::vector<double> best((a.size() + 1) * width);  // for the children from i and j on
    for (size_t i = a.size(); i-- > 0;) {
      for (size_t j = b.size(); j-- > 0;) {
        best[i * width + j] = std::max({best[(i + 1) * width + j], best[i * width + j + 1],
                                        best[(i + 1) * width + j + 1] + score[i * b.size() + j]});
      }
    }
    std::optional<Pair> last;
    for (size_t i = 0, j = 0; i < a.size() && j < b.size() && most > 0;) {
      const double own = score[i * b.size() + j];
      if (own > 0 && best[i * width + j] == best[(i + 1) * width + j + 1] + own) {
        last = {a.begin + i++, b.begin + j++};
        match_(last->first, last->second);
        --most;
      } else if (best[i * width + j] == best[(i + 1) * width + j]) {
        ++i;
      } else {
        ++j;
      }
    }
    return last;
  }

  std::span<const Child> old_;
  std::span<const Child> new_;
  const Likeness& likeness_;
  const std::function<void(size_t, size_t)>& match_;
  std::unordered_set<uint64_t> moved_;
  size_t barren_until_ = 0;  // the last search for anchors found next to none before this old child
};

}  // namespace

void align(std::span<const Child> old_children, std::span<const Child> new_children, const Likeness& likeness,
           const std::function<void(size_t, size_t)>& match) {
  Aligner(old_children, new_children, likeness, match)
      .run({0, old_children.size()}, {0, new_children.size()}, false);
}

}  // namespace xylem::pipeline
