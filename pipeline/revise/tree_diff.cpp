#include "pipeline/revise/tree_diff.h"

#include <algorithm>
#include <array>
#include <deque>

#include "indexfmt/codec/hash.h"
#include "indexfmt/text/markup.h"
#include "pipeline/edit/child_steps.h"
#include "pipeline/revise/alignment.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// A sequence of tokens with the hash and the end of each node.
class Tree {
 public:
  Tree(TokenSequence& tokens, const SpillPlace& place) : tokens_(tokens), nodes_(place) {
    std::vector<uint64_t> open;
    for (uint64_t i = 0; i < tokens.size(); ++i) {
      const RawToken& token = tokens.at(i);
      const uint64_t own =
          hash(token.source, token.aside.empty() ? raw(token.token.path) : hash(token.aside));
      nodes_.push_back({own, i << 1 | uint64_t{token.token.kind == TokenKind::start}});
      if (token.token.kind == TokenKind::start) {
        open.push_back(i);
        continue;
      }
      uint64_t done = i;
      if (token.token.kind == TokenKind::end) {
        absorb(done = open.back(), i);
        nodes_[done].last_and_flag = i << 1 | 1;
        open.pop_back();
      }
      if (!open.empty()) absorb(open.back(), done);
    }
  }

  const RawToken& at(uint64_t i) { return tokens_.at(i); }
  uint64_t hash_of(uint64_t node) const { return nodes_[node].hash; }
  uint64_t last_of(uint64_t node) const { return nodes_[node].last_and_flag >> 1; }
  bool is_element(uint64_t node) const { return (nodes_[node].last_and_flag & 1) != 0; }

  /// The first element among the siblings in [from, end), or `end`.
  uint64_t element_from(uint64_t from, uint64_t end) const {
    while (from < end && !is_element(from)) ++from;
    return from;
  }

  void list_children(uint64_t parent, SpillArray<Child>& out) const {
    const uint64_t end = last_of(parent);
    for (uint64_t i = element_from(parent + 1, end); i < end; i = element_from(last_of(i) + 1, end)) {
      out.push_back({i, hash_of(i)});
    }
  }

 private:
  struct Node {
    uint64_t hash;
    uint64_t last_and_flag;
  };

  void absorb(uint64_t parent, uint64_t child) {
    const uint64_t mixed = (nodes_[parent].hash ^ nodes_[child].hash) * 0x9E3779B97F4A7C15;
    nodes_[parent].hash = mixed ^ mixed >> 29;
  }

  TokenSequence& tokens_;
  SpillArray<Node> nodes_;
};

/// What an element looks like, for telling a changed one from another.
struct Sketch {
  Sketch(Tree& tree, uint64_t element) {
    constexpr size_t kKept = 64;
    constexpr uint64_t kReadTokens = 512;
    const std::string_view tag = tree.at(element).markup();
    name = markup_name(tag);
    for (AttributeScanner scanner(tag); scanner.next();) {
      if (scanner.name() == "id" || scanner.name() == "xml:id") id = scanner.raw_value();
      words.push_back(hash(scanner.raw_value(), hash(scanner.name())));
    }
    is_empty = tree.last_of(element) == element + 1;
    for (uint64_t i = element + 1; i < std::min(tree.last_of(element), element + kReadTokens); ++i) {
      const RawToken& token = tree.at(i);
      if (token.token.kind == TokenKind::end) continue;
      for (std::string_view text = trim_space(token.markup().substr(0, 4096)); !text.empty();) {
        const auto size = static_cast<size_t>(std::ranges::find_if(text, is_xml_space) - text.begin());
        words.push_back(hash(text.substr(0, size)));
        text = trim_space(text.substr(size));
      }
    }
    std::ranges::sort(words);
    words.erase(std::unique(words.begin(), words.end()), words.end());
    words.resize(std::min(words.size(), kKept));
  }

  double likeness(const Sketch& other) const {
    if (name != other.name) return 0;
    size_t shared = 0;
    for (auto a = words.begin(), b = other.words.begin(); a != words.end() && b != other.words.end();) {
      shared += static_cast<size_t>(*a == *b);
      *a < *b ? ++a : ++b;
    }
    const size_t all = words.size() + other.words.size();
    const double overlap = all == 0 ? 0 : 2.0 * static_cast<double>(shared) / static_cast<double>(all);
    const bool both_named = !id.empty() && !other.id.empty();
    if (both_named && id != other.id && overlap < 0.5) return 0;
    return 0.02 + 0.58 * overlap + (is_empty && other.is_empty ? 0.1 : 0) +
           (both_named && id == other.id ? 0.3 : 0);
  }

  std::string name;
  std::string id;
  bool is_empty = false;
  std::vector<uint64_t> words;  // the smallest hashes, which are a fair sample
};

class TreeDiff {
 public:
  TreeDiff(Revision& revision, TokenBuffer& tokens)
      : revision_(revision),
        view_(*revision.view()),
        place_(revision.workspace().resources().spill_place),
        old_tokens_(view_),
        tokens_(tokens),
        old_(old_tokens_, place_),
        new_(tokens, place_) {}

  std::vector<Splice> run() {
    // The roots are the same element whatever they are called.
    const uint64_t old_root = old_.element_from(1, old_.last_of(0));
    const uint64_t new_root = new_.element_from(1, new_.last_of(0));
    replace({1, old_root, 1, new_root});
    replace({old_.last_of(old_root) + 1, old_.last_of(0), new_.last_of(new_root) + 1, new_.last_of(0)});
    for (pending_.emplace_back(old_root, new_root); !pending_.empty(); pending_.pop_front()) {
      compare(pending_.front().first, pending_.front().second);
    }
    std::ranges::sort(splices_, {},
                      [](const Splice& splice) { return std::pair(splice.begin, splice.first); });
    return std::move(splices_);
  }

 private:
  bool same(uint64_t old_token, uint64_t new_token) {
    return same_content(old_.at(old_token), new_.at(new_token));
  }

  /// Hashes say where to look, but only the bytes say that nothing changed.
  bool same_subtree(uint64_t a, uint64_t b) {
    const uint64_t size = old_.last_of(a) - a + 1;
    if (old_.hash_of(a) != new_.hash_of(b) || new_.last_of(b) - b + 1 != size) return false;
    for (uint64_t i = 0; i < size; ++i) {
      if (!same(a + i, b + i)) return false;
    }
    return true;
  }

  /// Replaces siblings, but for equal text, comments and instructions at both ends.
  void replace(Splice splice) {
    const auto has_both = [&] { return splice.begin < splice.end && splice.first < splice.last; };
    const auto keeps = [&](uint64_t a, uint64_t b) { return !tokens_.token(b).is_tag() && same(a, b); };
    for (; has_both() && keeps(splice.begin, splice.first); ++splice.begin) ++splice.first;
    for (; has_both() && keeps(splice.end - 1, splice.last - 1); --splice.end) --splice.last;
    if (splice.begin < splice.end || splice.first < splice.last) splices_.push_back(splice);
  }

  const Sketch& sketch(std::unordered_map<uint64_t, Sketch>& known, Tree& tree, uint64_t element) {
    constexpr size_t kCached = size_t{1} << 16;
    if (known.size() > kCached) known.clear();
    return known.try_emplace(element, tree, element).first->second;
  }

  void compare(uint64_t a, uint64_t b) {
    tokens_.set_step(b, view_.step(a));
    const uint64_t old_end = old_.last_of(a);
    const uint64_t new_end = new_.last_of(b);
    if (!same(a, b)) splices_.push_back({a, a + 1, b, b + 1});
    if (!same(old_end, new_end)) splices_.push_back({old_end, old_end + 1, new_end, new_end + 1});

    SpillArray<Child> old_children(place_);
    SpillArray<Child> new_children(place_);
    old_.list_children(a, old_children);
    new_.list_children(b, new_children);
    std::unordered_map<uint64_t, Sketch> old_sketches;
    std::unordered_map<uint64_t, Sketch> new_sketches;
    const Likeness likeness = [&](const Child& x, const Child& y) {
      return sketch(old_sketches, old_, x.token).likeness(sketch(new_sketches, new_, y.token));
    };

    std::optional<ChildSteps> steps;
    Splice gap{a + 1, 0, b + 1, 0};
    const auto close_gap = [&](uint64_t old_stop, uint64_t new_stop) {
      gap.end = old_stop;
      gap.last = new_stop;
      relabel(a, gap, steps);
      replace(gap);
    };
    align(old_children.span(), new_children.span(), likeness, [&](size_t i, size_t j) {
      const uint64_t x = old_children[i].token;
      const uint64_t y = new_children[j].token;
      close_gap(x, y);
      if (!same_subtree(x, y)) pending_.emplace_back(x, y);
      gap = {old_.last_of(x) + 1, 0, new_.last_of(y) + 1, 0};
    });
    close_gap(old_end, new_end);
  }

  /// Retires the steps of the elements that leave a gap, and gives steps to those that enter it.
  void relabel(uint64_t parent, const Splice& gap, std::optional<ChildSteps>& steps) {
    const uint64_t leaving = old_.element_from(gap.begin, gap.end);
    uint64_t entering = new_.element_from(gap.first, gap.last);
    if (leaving == gap.end && entering == gap.last) return;
    if (!steps) steps.emplace(revision_, parent);
    steps->retire({gap.begin, gap.end});
    for (; entering < gap.last; entering = new_.element_from(new_.last_of(entering) + 1, gap.last))
      tokens_.set_step(entering, steps->before_next());
  }

  Revision& revision_;
  DocumentView& view_;
  const SpillPlace& place_;
  ViewTokens old_tokens_;
  TokenBuffer& tokens_;
  Tree old_;
  Tree new_;
  std::deque<std::pair<uint64_t, uint64_t>> pending_;  // elements that are the same one, but differ
  std::vector<Splice> splices_;
};

/// The root's children of a document that comes back take steps after those that it had.
void relabel_returning(Revision& revision, TokenBuffer& tokens) {
  ChildSteps steps(revision, kNoToken);
  const PathSummary& summary = revision.workspace().summary();
  for (uint64_t i = 0; i < tokens.size(); ++i) {
    if (!tokens.token(i).is_element() || summary.depth(tokens.token(i).path) != 2) continue;
    tokens.set_step(i, steps.before_next());
  }
}

}  // namespace

bool same_tokens(DocumentView& view, TokenSequence& tokens) {
  ViewTokens stored(view);
  if (stored.size() != tokens.size()) return false;
  for (uint64_t i = 0; i < stored.size(); ++i) {
    if (!same_content(stored.at(i), tokens.at(i))) return false;
  }
  return true;
}

void revise(Revision& revision, TokenBuffer& tokens) {
  if (!revision.view()) {
    relabel_returning(revision, tokens);
    return revision.splice(std::array{Splice{0, 0, 0, tokens.size()}}, tokens);
  }
  const std::vector<Splice> splices = TreeDiff(revision, tokens).run();
  revision.splice(splices, tokens);
}

}  // namespace xylem::pipeline
