#include "pipeline/revise/tree_diff.h"

#include <algorithm>
#include <array>
#include <deque>

#include "pipeline/edit/child_steps.h"
#include "pipeline/revise/alignment.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

class TreeDiff {
 public:
  TreeDiff(Revision& revision, TokenBuffer& tokens, Matching matching)
      : revision_(revision),
        matching_(matching),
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

  void compare(uint64_t a, uint64_t b) {
    tokens_.set_step(b, view_.step(a));
    const uint64_t old_end = old_.last_of(a);
    const uint64_t new_end = new_.last_of(b);
    if (!same(a, b)) splices_.push_back({a, a + 1, b, b + 1});
    if (!same(old_end, new_end)) splices_.push_back({old_end, old_end + 1, new_end, new_end + 1});

    std::optional<ChildSteps> steps;
    Splice gap{a + 1, 0, b + 1, 0};
    const auto close_gap = [&](uint64_t old_stop, uint64_t new_stop) {
      gap.end = old_stop;
      gap.last = new_stop;
      relabel(a, gap, steps);
      replace(gap);
    };
    const auto match = [&](uint64_t x, uint64_t y) {
      close_gap(x, y);
      if (!same_subtree(x, y)) pending_.emplace_back(x, y);
      gap = {old_.last_of(x) + 1, 0, new_.last_of(y) + 1, 0};
    };
    (matching_ == Matching::by_label ? align_by_steps : align)(old_, a, new_, b, place_, match);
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
  Matching matching_;
  DocumentView& view_;
  const SpillPlace& place_;
  ViewTokens old_tokens_;
  TokenBuffer& tokens_;
  HashedTree old_;
  HashedTree new_;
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

constexpr size_t kSmallRecordBytes = size_t{32} << 10;

/// A small document that changed much is stored whole: its few old pieces would save little space, and cost
/// time whenever it is written or read. So is a small record of a bulk update, however little it changed.
bool store_whole_if_better(Revision& revision, std::span<const Splice> splices, TokenBuffer& tokens) {
  DocumentView& view = *revision.view();
  if (revision.workspace().settings().policy == Policy::deltas || tokens.byte_size() > kLargeDocumentBytes ||
      view.size().bytes() > kLargeDocumentBytes)
    return false;
  Revision::ChangedBytes changed;
  for (const Splice& splice : splices) {
    changed.removed += view.offset(Lane::bytes, splice.end) - view.offset(Lane::bytes, splice.begin);
    for (uint64_t i = splice.first; i < splice.last; ++i) changed.added += tokens.at(i).source.size();
  }
  // As for checkpoints, the changes must reach half the document.
  const bool changed_much =
      2 * (changed.added + changed.removed) >= view.size().bytes() + changed.added - changed.removed;
  const bool is_small_in_bulk = revision.is_in_bulk && tokens.byte_size() <= kSmallRecordBytes;
  if (!changed_much && !is_small_in_bulk) return false;

  Splice done;
  const auto keep_steps_up_to = [&](TokenIndex end) {
    for (; done.end < end; ++done.end, ++done.last) {
      if (view.token(done.end).is_element()) tokens.set_step(done.last, view.step(done.end));
    }
  };
  for (const Splice& splice : splices) {
    keep_steps_up_to(splice.begin);
    done = splice;
  }
  keep_steps_up_to(view.token_count());
  revision.changed_bytes = changed;
  revision.splice(std::array{Splice{0, view.token_count(), 0, tokens.size()}}, tokens);
  return true;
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

void revise(Revision& revision, TokenBuffer& tokens, Matching matching) {
  if (!revision.view()) {
    relabel_returning(revision, tokens);
    return revision.splice(std::array{Splice{0, 0, 0, tokens.size()}}, tokens);
  }
  const std::vector<Splice> splices = TreeDiff(revision, tokens, matching).run();
  if (!store_whole_if_better(revision, splices, tokens)) revision.splice(splices, tokens);
}

}  // namespace xylem::pipeline
