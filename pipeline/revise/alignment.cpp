#include "pipeline/revise/alignment.h"

#include <algorithm>
#include <cassert>
#include <span>
#include <vector>

#include "formats/input/file_kind.h"
#include "indexfmt/codec/hash.h"
#include "indexfmt/text/markup.h"
#include "pipeline/revise/feature_table.h"
#include "pipeline/revise/ordered_pairs.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// So many unchanged siblings on each side of the changes show what is common among the children.
constexpr size_t kContextSiblings = 16;

constexpr double kLeastOverlap = 0.25;

/// Ids and numbers may be given anew in each revision, but it takes this much content to overrule them.
constexpr double kOverrulingOverlap = 0.6;
constexpr size_t kOverrulingVotes = 5;

/// Three words and their run. A text so short is a value, such as a table's cell, and is known by its place.
constexpr size_t kValueFeatures = 4;

constexpr uint32_t kNobody = UINT32_MAX;

bool is_id_attribute(std::string_view name) {
  return name == "xml:id" || name == "key" || (name.size() == 2 && formats::starts_with_any_case(name, "id"));
}

struct Child {
  uint64_t token = 0;
  uint64_t hash = 0;
  uint64_t name = 0;
  uint64_t mark = 0;  // of its id, or else of its start tag; 0 if it has no attribute
  bool has_id = false;
  bool is_leaf = false;
  bool is_matched = false;
  uint32_t partner = kNobody;
  uint32_t same_mark = kNobody;  // the one child on the other side with its mark

  bool is_free() const { return partner == kNobody; }
};

class Aligner {
 public:
  Aligner(HashedTree& old_tree, std::span<const uint64_t> old_children, HashedTree& new_tree,
          std::span<const uint64_t> new_children, const SpillPlace& place)
      : old_tree_(old_tree),
        new_tree_(new_tree),
        place_(place),
        children_(place),
        first_new_(static_cast<uint32_t>(old_children.size())),
        end_(static_cast<uint32_t>(old_children.size() + new_children.size())),
        features_(first_new_, place) {
    for (const uint64_t token : old_children) children_.push_back({token, old_tree.hash_of(token)});
    for (const uint64_t token : new_children) children_.push_back({token, new_tree.hash_of(token)});
  }

  /// So many children at the front and at the back are known to be equal.
  void run(uint32_t front, uint32_t back, const std::function<void(uint64_t, uint64_t)>& match) {
    for (uint32_t i = 0; i < front; ++i) pair(i, first_new_ + i);
    for (uint32_t i = 1; i <= back; ++i) pair(first_new_ - i, end_ - i);
    for_each_unique(&Child::hash, [&](uint32_t a, uint32_t b) { pair(a, b); });
    if (has_free()) pair_changed();
    match_in_order();
    for (uint32_t i = 0; i < first_new_; ++i) {
      if (children_[i].is_matched) match(children_[i].token, children_[children_[i].partner].token);
    }
  }

 private:
  using Places = std::span<const uint32_t>;

  HashedTree& tree_of(uint32_t child) const { return child < first_new_ ? old_tree_ : new_tree_; }
  bool has_free() const { return pairs_ < std::min(first_new_, end_ - first_new_); }
  bool are_equal(uint32_t a, uint32_t b) const { return children_[a].hash == children_[b].hash; }

  void pair(uint32_t a, uint32_t b) {
    assert(a < first_new_ && b >= first_new_);
    if (!children_[a].is_free() || !children_[b].is_free()) return;
    children_[a].partner = b;
    children_[b].partner = a;
    ++pairs_;
  }

  void keep(uint32_t a, uint32_t b) {
    pair(a, b);
    children_[a].is_matched = true;
  }

  /// Visits an old and a new child if they alone have some value of `key`, other than 0.
  template <class Visit>
  void for_each_unique(uint64_t Child::*key, Visit visit) {
    struct Keyed {
      uint64_t key;
      uint32_t child;
    };
    SpillArray<Keyed> keys(place_);
    for (uint32_t i = 0; i < end_; ++i) {
      if (children_[i].*key != 0) keys.push_back({children_[i].*key, i});
    }
    std::ranges::sort(keys.span(), {}, &Keyed::key);
    for (size_t begin = 0, end = 0; begin < keys.size(); begin = end) {
      while (end < keys.size() && keys[end].key == keys[begin].key) ++end;
      const auto [a, b] = std::minmax(keys[begin].child, keys[end - 1].child);
      if (end - begin == 2 && a < first_new_ && b >= first_new_) visit(a, b);
    }
  }

  void read_tag(uint32_t i) {
    Child& child = children_[i];
    HashedTree& tree = tree_of(i);
    const std::string_view tag = tree.at(child.token).markup();
    child.name = hash(markup_name(tag));
    for (AttributeScanner scanner(tag); !child.has_id && scanner.next();) {
      child.has_id = is_id_attribute(scanner.name());
      child.mark = hash(scanner.raw_value(), child.has_id || child.mark == 0 ? child.name : child.mark);
    }
    const uint64_t end = tree.last_of(child.token);
    child.is_leaf = tree.element_from(child.token + 1, end) == end;
  }

  /// Whether their start tags say that they are different elements.
  bool marks_disagree(uint32_t a, uint32_t b) const {
    const Child& x = children_[a];
    const Child& y = children_[b];
    return x.mark != y.mark && ((x.has_id && y.has_id) || x.same_mark != kNobody || y.same_mark != kNobody);
  }

  void pair_changed() {
    for (uint32_t i = 0; i < end_; ++i) read_tag(i);
    for_each_unique(&Child::name, [&](uint32_t a, uint32_t b) {
      if (!marks_disagree(a, b)) pair(a, b);
    });
    if (!has_free()) return;
    for_each_unique(&Child::mark, [&](uint32_t a, uint32_t b) {
      children_[a].same_mark = b;
      children_[b].same_mark = a;
    });
    pair_by_features();
    for (uint32_t i = 0; i < first_new_; ++i) {
      if (children_[i].same_mark != kNobody) pair(i, children_[i].same_mark);
    }
  }

  void pair_by_features() {
    const uint32_t context_stride = pairs_ / (2 * kContextSiblings) + 1;
    for (uint32_t i = 0, paired = 0; i < end_; ++i) {
      if (children_[i].is_free() || (i < first_new_ && paired++ % context_stride == 0))
        features_.add(i, tree_of(i), children_[i].token);
    }
    features_.find_pairs([&](size_t old_one, size_t new_one, size_t votes) {
      const auto a = static_cast<uint32_t>(old_one);
      const auto b = static_cast<uint32_t>(new_one);
      if (children_[a].name != children_[b].name) return;
      const double overlap = features_.likeness(a, b).overlap;
      if (marks_disagree(a, b) ? overlap >= kOverrulingOverlap && votes >= kOverrulingVotes
                               : overlap >= kLeastOverlap)
        pair(a, b);
    });
  }

  std::vector<uint32_t> free_between(uint32_t begin, uint32_t end) const {
    std::vector<uint32_t> places;
    for (; begin < end; ++begin) {
      if (children_[begin].is_free()) places.push_back(begin);
    }
    return places;
  }

  void match_in_order() {
    std::vector<PlacePair> pairs;
    for (uint32_t i = 0; i < first_new_; ++i) {
      if (!children_[i].is_free()) pairs.emplace_back(i, children_[i].partner);
    }
    PlacePair done{0, first_new_};
    const auto fill_up_to = [&](uint32_t a, uint32_t b) {
      if (done.first < a && done.second < b)
        fill_gap(free_between(done.first, a), free_between(done.second, b));
      done = {a + 1, b + 1};
    };
    for (const auto& [a, b] : longest_ascending(pairs)) {
      fill_up_to(a, b);
      keep(a, b);
    }
    fill_up_to(first_new_, end_);
  }

  /// The k-th old copy of some bytes with the k-th new one, as far as that keeps the order.
  std::vector<PlacePair> copies_in_order(Places a, Places b) const {
    const auto sorted = [&](Places places) {
      std::vector<std::pair<uint64_t, uint32_t>> by_hash;
      for (uint32_t i = 0; i < places.size(); ++i) by_hash.emplace_back(children_[places[i]].hash, i);
      std::ranges::sort(by_hash);
      return by_hash;
    };
    const auto old_ones = sorted(a);
    const auto new_ones = sorted(b);
    std::vector<PlacePair> pairs;
    for (auto x = old_ones.begin(), y = new_ones.begin(); x != old_ones.end() && y != new_ones.end();) {
      if (x->first == y->first) {
        pairs.emplace_back(x++->second, y++->second);
      } else {
        ++(x->first < y->first ? x : y);
      }
    }
    std::ranges::sort(pairs);
    return longest_ascending(pairs);
  }

  void fill_gap(Places a, Places b) {
    for (; !a.empty() && !b.empty() && are_equal(a.front(), b.front()); a = a.subspan(1), b = b.subspan(1))
      keep(a.front(), b.front());
    for (; !a.empty() && !b.empty() && are_equal(a.back(), b.back());
         a = a.first(a.size() - 1), b = b.first(b.size() - 1))
      keep(a.back(), b.back());
    if (a.empty() || b.empty()) return;

    const std::vector<PlacePair> copies = copies_in_order(a, b);
    size_t equal_in_place = 0;
    for (size_t i = 0; a.size() == b.size() && i < a.size(); ++i)
      equal_in_place += static_cast<size_t>(are_equal(a[i], b[i]));
    // Among cells of few values, a copy elsewhere is chance.
    if (2 * equal_in_place > copies.size()) return match_by_place(a, b);
    PlacePair done;
    for (const auto& [i, j] : copies) {
      match_by_place(a.first(i).subspan(done.first), b.first(j).subspan(done.second));
      keep(a[i], b[j]);
      done = {i + 1, j + 1};
    }
    match_by_place(a.subspan(done.first), b.subspan(done.second));
  }

  void match_by_place(Places a, Places b) {
    for (size_t i = 0; a.size() == b.size() && i < a.size(); ++i) {
      if (are_equal(a[i], b[i]) || differ_little(a[i], b[i])) keep(a[i], b[i]);
    }
  }

  bool differ_little(uint32_t a, uint32_t b) const {
    if (children_[a].name != children_[b].name || marks_disagree(a, b)) return false;
    const Likeness likeness = features_.likeness(a, b);
    if (likeness.overlap >= kLeastOverlap) return true;
    const bool are_values = children_[a].is_leaf && children_[b].is_leaf;
    return !likeness.has_own_attribute && likeness.other_words <= (are_values ? kValueFeatures : 0);
  }

  HashedTree& old_tree_;
  HashedTree& new_tree_;
  const SpillPlace& place_;
  SpillArray<Child> children_;  // the old ones, then the new ones
  uint32_t first_new_;
  uint32_t end_;
  uint32_t pairs_ = 0;
  FeatureTable features_;  // has every child that is still free after the names were compared
};

}  // namespace

void align(HashedTree& old_tree, uint64_t old_parent, HashedTree& new_tree, uint64_t new_parent,
           const SpillPlace& place, const std::function<void(uint64_t, uint64_t)>& match) {
  SpillArray<uint64_t> a(place);
  SpillArray<uint64_t> b(place);
  old_tree.for_each_child_element(old_parent, [&](uint64_t child) { a.push_back(child); });
  new_tree.for_each_child_element(new_parent, [&](uint64_t child) { b.push_back(child); });
  const auto equal = [&](size_t i, size_t j) { return old_tree.hash_of(a[i]) == new_tree.hash_of(b[j]); };

  // Most revisions change little, and what is equal at both ends needs no closer look.
  const size_t fewer = std::min(a.size(), b.size());
  size_t front = 0;
  size_t back = 0;
  while (front < fewer && equal(front, front)) ++front;
  while (front + back < fewer && equal(a.size() - back - 1, b.size() - back - 1)) ++back;
  const size_t context = front + back < fewer ? kContextSiblings : 0;
  const auto front_context = static_cast<uint32_t>(std::min(front, context));
  const auto back_context = static_cast<uint32_t>(std::min(back, context));
  front -= front_context;
  back -= back_context;

  for (size_t i = 0; i < front; ++i) match(a[i], b[i]);
  if (context > 0) {
    Aligner(old_tree, a.span().first(a.size() - back).subspan(front), new_tree,
            b.span().first(b.size() - back).subspan(front), place)
        .run(front_context, back_context, match);
  }
  for (; back > 0; --back) match(a[a.size() - back], b[b.size() - back]);
}

void align_by_steps(HashedTree& old_tree, uint64_t old_parent, HashedTree& new_tree, uint64_t new_parent,
                    const SpillPlace& place, const std::function<void(uint64_t, uint64_t)>& match) {
  SpillArray<uint64_t> a(place);
  SpillArray<uint64_t> b(place);
  old_tree.for_each_child_element(old_parent, [&](uint64_t child) { a.push_back(child); });
  new_tree.for_each_child_element(new_parent, [&](uint64_t child) { b.push_back(child); });
  const auto equal = [&](size_t i, size_t j) { return old_tree.hash_of(a[i]) == new_tree.hash_of(b[j]); };

  size_t old_gap = 0;
  size_t new_gap = 0;
  const auto match_copies_before = [&](size_t i, size_t j) {
    while (old_gap < i && new_gap < j && equal(old_gap, new_gap)) match(a[old_gap++], b[new_gap++]);
    size_t back = 0;
    while (old_gap + back < i && new_gap + back < j && equal(i - back - 1, j - back - 1)) ++back;
    for (; back > 0; --back) match(a[i - back], b[j - back]);
  };
  for (size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const auto order = old_tree.at(a[i]).step <=> new_tree.at(b[j]).step;
    if (std::is_neq(order)) {
      ++(std::is_lt(order) ? i : j);
      continue;
    }
    match_copies_before(i, j);
    match(a[i], b[j]);
    old_gap = ++i;
    new_gap = ++j;
  }
  match_copies_before(a.size(), b.size());
}

}  // namespace xylem::pipeline
