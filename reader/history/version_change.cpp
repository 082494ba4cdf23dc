#include "reader/history/version_change.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

namespace {

void find_unshared(VersionChange& change) {
  std::span<const Piece> before = change.before->pieces();
  std::span<const Piece> after = change.after->pieces();
  // Most of a long table is the same at both ends, and need not be sorted.
  const auto front = static_cast<size_t>(std::ranges::mismatch(before, after).in1 - before.begin());
  const Offsets base = change.before->piece_start(front);
  before = before.subspan(front);
  after = after.subspan(front);
  while (!before.empty() && !after.empty() && before.back() == after.back()) {
    before = before.first(before.size() - 1);
    after = after.first(after.size() - 1);
  }
  std::vector<SharedStretch> shared = shared_stretches(before, after);
  shared.push_back({change.before->piece_start(front + before.size()) - base,
                    change.after->piece_start(front + after.size()) - base,
                    {}});
  Offsets old_done;
  Offsets new_done;
  for (const auto& [in_old, in_new, size] : shared) {
    change.after->corpus().store().require(old_done.tokens() <= in_old.tokens(),
                                           "a version's pieces are out of order");
    if (old_done.tokens() < in_old.tokens()) change.removed.push_back({base + old_done, in_old - old_done});
    if (new_done.tokens() < in_new.tokens()) change.added.push_back({base + new_done, in_new - new_done});
    old_done = in_old + size;
    new_done = in_new + size;
  }
}

}  // namespace

VersionChanges::VersionChanges(Corpus& corpus, DocumentId document)
    : corpus_(corpus), document_(document), versions_(corpus.catalog().history(document, corpus.commit())) {}

/// A delta shares tokens with the version before as that is read. A whole copy of it shares none.
ViewPointer VersionChanges::open(size_t i, bool as_delta) {
  Version version = versions_[i];
  if (version.removed) return nullptr;
  if (as_delta && version.delta) version.whole.reset();
  for (const ViewPointer& view : {last_.before, last_.after}) {
    if (view && view->version().commit == version.commit && view->version().whole == version.whole)
      return view;
  }
  return corpus_.open(document_, version);
}

VersionChange VersionChanges::at(size_t i) {
  corpus_.poll();
  VersionChange change = last_ = {i > 0 ? open(i - 1, false) : nullptr, open(i, true)};
  if (change.before && change.after) {
    find_unshared(change);
  } else if (change.before) {
    change.removed.push_back({{}, change.before->size()});
  } else if (change.after) {
    change.added.push_back({{}, change.after->size()});
  }
  return change;
}

}  // namespace xylem::reader
