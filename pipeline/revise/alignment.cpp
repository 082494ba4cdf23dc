#include "pipeline/revise/alignment.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <string>
#include <vector>

#include "formats/input/file_kind.h"
#include "indexfmt/codec/hash.h"
#include "indexfmt/text/markup.h"
#include "pipeline/revise/feature_table.h"
#include "pipeline/revise/numbering.h"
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

/// Among so many attributes of a start tag, one is looked for that changes while the others stay.
constexpr size_t kMostKeyAttributes = 8;

constexpr uint32_t kNobody = UINT32_MAX;

bool is_id_attribute(std::string_view name) {
  return name == "xml:id" || name == "key" || (name.size() == 2 && formats::starts_with_any_case(name, "id"));
}

uint64_t hash_after(uint64_t seed, uint64_t value) {
  return hash(std::string_view(reinterpret_cast<const char*>(&value), sizeof value), seed);
}

struct Child {
  uint64_t token = 0;
  uint64_t hash = 0;
  uint64_t name = 0;
  uint64_t mark = 0;        // of its id, or else of its start tag; 0 if it has no attribute
  uint64_t content = 0;     // of its name and all between its tags; 0 if that is nothing
  uint64_t unnumbered = 0;  // see numbering.h
  uint64_t key = 0;         // of all but one attribute, and the content
  uint32_t attributes = 0;
  bool is_in_doubt = false;  // some signs point to one partner and some to another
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
    for (AttributeScanner scanner(tag); !child.has_id && scanner.next(); ++child.attributes) {
      child.has_id = is_id_attribute(scanner.name());
      child.mark = hash(scanner.raw_value(), child.has_id || child.mark == 0 ? child.name : child.mark);
    }
    const uint64_t end = tree.last_of(child.token);
    child.is_leaf = tree.element_from(child.token + 1, end) == end;
    if (!child.is_free()) return;
    for (uint64_t node = child.token + 1; node < end; node = tree.last_of(node) + 1)
      child.content = hash_after(child.content == 0 ? child.name : child.content, tree.hash_of(node));
    if (const uint64_t words = hash_without_numbers(tree, child.token))
      child.unnumbered = hash_after(child.name, words);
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
    pair_renumbered(&Child::content);
    pair_renumbered(&Child::unnumbered);
    for (uint32_t i = 0; is_renumbered_ && i < end_; ++i) {
      if (!children_[i].has_id) children_[i].same_mark = kNobody;
    }
    pair_by_other_attributes();
    pair_by_features();
    for (uint32_t i = 0; i < first_new_; ++i) {
      const uint32_t other = children_[i].same_mark;
      if (other != kNobody && !is_in_doubt(i, other)) pair(i, other);
    }
  }

  bool is_in_doubt(uint32_t a, uint32_t b) const {
    return children_[a].is_in_doubt || children_[b].is_in_doubt;
  }

  bool number_follows_place(uint32_t a, uint32_t b) const {
    const int64_t shift = int64_t{b} - first_new_ - a;
    const std::string old_tag(old_tree_.at(children_[a].token).markup());
    return shift != 0 && is_numbered_higher(old_tag, new_tree_.at(children_[b].token).markup(), shift);
  }

  /// Whether both exist, are free, and are equal in `key`. Ids count unless they went to other elements.
  bool agree_in(uint64_t Child::*key, uint32_t a, uint32_t b) const {
    if (a >= first_new_ || b < first_new_ || b >= end_) return false;
    const Child& x = children_[a];
    const Child& y = children_[b];
    if (!x.is_free() || !y.is_free() || x.*key == 0 || x.*key != y.*key) return false;
    if (!x.has_id || !y.has_id || x.mark == y.mark) return true;
    return x.unnumbered != 0 && (x.same_mark != kNobody || y.same_mark != kNobody) &&
           number_follows_place(a, b);
  }

  /// One short text may turn up in another element by chance, but hardly with its neighbour.
  void pair_renumbered(uint64_t Child::*key) {
    for_each_unique(key, [&](uint32_t a, uint32_t b) {
      if (!agree_in(key, a, b)) return;
      if (!agree_in(key, a - 1, b - 1) && !agree_in(key, a + 1, b + 1)) return consider_alone(a, b);
      is_renumbered_ = is_renumbered_ || number_follows_place(a, b);
      for (uint32_t i = 1; agree_in(key, a - i, b - i); ++i) pair(a - i, b - i);
      for (uint32_t i = 0; agree_in(key, a + i, b + i); ++i) pair(a + i, b + i);
    });
  }

  void consider_alone(uint32_t a, uint32_t b) {
    const Child& x = children_[a];
    if (x.has_id || x.unnumbered == 0 || a == b - first_new_) return;
    const bool is_numbered = number_follows_place(a, b);
    if (is_numbered && end_ != 2 * first_new_) return pair(a, b);
    if (is_numbered || x.mark == 0) children_[a].is_in_doubt = children_[b].is_in_doubt = true;
  }

  /// Sets the keys of the free children, and counts the pairs that they make.
  size_t set_keys_without(size_t attribute) {
    for (uint32_t i = 0; i < end_; ++i) {
      Child& child = children_[i];
      child.key = 0;
      if (!may_have_key(child) || attribute >= child.attributes) continue;
      child.key = hash_after(child.name, child.content);
      AttributeScanner scanner(tree_of(i).at(child.token).markup());
      for (size_t place = 0; scanner.next(); ++place)
        child.key = hash(place == attribute ? scanner.name() : scanner.raw_value(), child.key);
    }
    size_t count = 0;
    for_each_unique(&Child::key, [&](uint32_t, uint32_t) { ++count; });
    return count;
  }

  static bool may_have_key(const Child& child) {
    return child.is_free() && !child.has_id && child.attributes > 2;
  }

  /// Attributes may tell an element only together, as `x` and `y` do, while another one changes.
  void pair_by_other_attributes() {
    size_t most = 0;
    for (const Child& child : children_.span()) {
      if (may_have_key(child)) most = std::max<size_t>(most, child.attributes);
    }
    std::array<size_t, kMostKeyAttributes> counts{};
    for (size_t i = 0; i < std::min(most, counts.size()); ++i) counts[i] = set_keys_without(i);
    const auto best = static_cast<size_t>(std::ranges::max_element(counts) - counts.begin());
    std::ranges::sort(counts, std::greater());
    const size_t free = std::min(first_new_, end_ - first_new_) - pairs_;
    if (counts[0] < 2 || 2 * counts[0] < free) return;
    const bool has_rival = counts[0] <= 2 * counts[1];
    set_keys_without(best);
    for_each_unique(&Child::key, [&](uint32_t a, uint32_t b) {
      if (marks_disagree(a, b)) return;
      if (!has_rival) return pair(a, b);
      children_[a].is_in_doubt = children_[b].is_in_doubt = true;
    });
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
      // A single vote may be that of the number.
      const bool shares_number =
          is_renumbered_ && !children_[a].has_id && children_[a].mark == children_[b].mark;
      if (votes == 1 && (shares_number || is_in_doubt(a, b))) return;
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
    if (children_[a].name != children_[b].name || marks_disagree(a, b) || is_in_doubt(a, b)) return false;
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
  bool is_renumbered_ = false;  // then a start tag tells nothing, unless it has an id
  FeatureTable features_;       // has every child that is still free when features are compared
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
