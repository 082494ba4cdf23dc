#include "reader/history/differences.h"

#include <algorithm>
#include <utility>

#include "reader/view/nodes.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

class Comparer {
 public:
  Comparer(DocumentView& old_view, DocumentView& new_view)
      : old_(old_view), new_(new_view), shared_(shared_stretches(old_view.pieces(), new_view.pieces())) {}

  std::vector<Difference> run() {
    enter(0, 0);
    while (!open_.empty()) advance();
    return std::move(found_);
  }

 private:
  /// An element that both versions have, and the next child of it in each.
  struct Frame {
    TokenIndex old_element;
    TokenIndex new_element;
    TokenIndex old_child;
    TokenIndex new_child;
    TokenIndex old_node_before = kNoToken;
  };

  /// Whether both versions have the node's very tokens.
  bool is_shared(TokenIndex old_node) {
    const auto after = std::ranges::upper_bound(shared_, old_node, {},
                                                [](const SharedStretch& s) { return s.in_old.tokens(); });
    return after != shared_.begin() &&
           old_.last_of(old_node) < (std::prev(after)->in_old + std::prev(after)->size).tokens();
  }

  bool same_leaf(TokenIndex a, TokenIndex b) {
    const TokenKind kind = old_.token(a).kind;
    if (kind == TokenKind::start || kind != new_.token(b).kind || name_of(old_, {a}) != name_of(new_, {b}))
      return false;
    const std::string value(string_value(old_, {a}, scratch_));
    return value == string_value(new_, {b}, scratch_);
  }

  void enter(TokenIndex a, TokenIndex b) {
    if (a != 0 && !same_tag(old_, a, new_, b)) found_.push_back({a, b, true});
    open_.push_back({a, b, old_.first_child(a), new_.first_child(b)});
  }

  /// Takes children up to the next element that both versions have, and enters that.
  void advance() {
    Frame& frame = open_.back();
    Difference gap{frame.old_element, frame.new_element, false, {}, {}, frame.old_node_before};
    TokenIndex& a = frame.old_child;
    TokenIndex& b = frame.new_child;
    while (a != kNoToken || b != kNoToken) {
      const bool old_is_element = a != kNoToken && old_.token(a).is_element();
      const bool new_is_element = b != kNoToken && new_.token(b).is_element();
      const bool both = old_is_element && new_is_element;
      if (both && (frame.old_element == 0 || old_.step(a) == new_.step(b))) break;
      if (a != kNoToken && (!old_is_element || b == kNoToken || (both && old_.step(a) < new_.step(b)))) {
        gap.old_nodes.push_back(std::exchange(a, old_.next_sibling(a)));
      } else {
        gap.new_nodes.push_back(std::exchange(b, new_.next_sibling(b)));
      }
    }
    record(std::move(gap));
    if (a == kNoToken) return open_.pop_back();
    const TokenIndex old_element = frame.old_node_before = std::exchange(a, old_.next_sibling(a));
    const TokenIndex new_element = std::exchange(b, new_.next_sibling(b));
    if (!is_shared(old_element)) enter(old_element, new_element);
  }

  void record(Difference gap) {
    std::vector<TokenIndex>& before = gap.old_nodes;
    std::vector<TokenIndex>& after = gap.new_nodes;
    if (before.size() == 1 && after.size() == 1 && is_shared(before[0])) return;
    while (!before.empty() && !after.empty() && same_leaf(before.back(), after.back())) {
      before.pop_back();
      after.pop_back();
    }
    const auto [old_rest, new_rest] =
        std::ranges::mismatch(before, after, [&](TokenIndex a, TokenIndex b) { return same_leaf(a, b); });
    if (old_rest != before.begin()) gap.old_node_before = *std::prev(old_rest);
    before.erase(before.begin(), old_rest);
    after.erase(after.begin(), new_rest);
    if (!before.empty() || !after.empty()) found_.push_back(std::move(gap));
  }

  DocumentView& old_;
  DocumentView& new_;
  std::vector<SharedStretch> shared_;
  std::vector<Frame> open_;
  std::vector<Difference> found_;
  std::string scratch_;
};

}  // namespace

std::vector<Difference> find_differences(DocumentView& old_view, DocumentView& new_view) {
  return Comparer(old_view, new_view).run();
}

bool same_tag(DocumentView& old_view, TokenIndex old_element, DocumentView& new_view,
              TokenIndex new_element) {
  if (name_of(old_view, {old_element}) != name_of(new_view, {new_element})) return false;
  auto before = written_attributes(old_view, old_element);
  auto after = written_attributes(new_view, new_element);
  std::ranges::sort(before);
  std::ranges::sort(after);
  return before == after;
}

std::vector<DocumentContext::Pair> written_attributes(DocumentView& view, TokenIndex element) {
  std::vector<DocumentContext::Pair> attributes;
  std::string scratch;
  for (AttributeScanner scanner(view.markup(element)); scanner.next();) {
    attributes.emplace_back(scanner.name(), decode_attribute(scanner.raw_value(), scratch));
  }
  return attributes;
}

}  // namespace xylem::reader
