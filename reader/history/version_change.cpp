#include "reader/history/version_change.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// A piece of the older table, and one of the newer.
struct PiecePair {
  size_t before = 0;
  size_t after = 0;
};

/// The nearest two pieces past `from` that are the same, or else the ends of both tables.
PiecePair next_common_piece(std::span<const Piece> before, std::span<const Piece> after, PiecePair from) {
  constexpr size_t kFarthest = 32;
  for (size_t distance = 1; distance <= kFarthest; ++distance) {
    for (size_t i = 0; i <= distance; ++i) {
      const PiecePair at{from.before + i, from.after + distance - i};
      if (at.before < before.size() && at.after < after.size() && before[at.before] == after[at.after])
        return at;
    }
  }
  return {before.size(), after.size()};
}

void add_unshared(VersionChange& change, PiecePair begin, PiecePair end) {
  const Offsets old_base = change.before->piece_start(begin.before);
  const Offsets new_base = change.after->piece_start(begin.after);
  std::vector<SharedStretch> shared =
      shared_stretches(change.before->pieces().first(end.before).subspan(begin.before),
                       change.after->pieces().first(end.after).subspan(begin.after));
  shared.push_back({change.before->piece_start(end.before) - old_base,
                    change.after->piece_start(end.after) - new_base,
                    {}});
  Offsets old_done;
  Offsets new_done;
  for (const auto& [in_old, in_new, size] : shared) {
    change.after->corpus().store().require(old_done.tokens() <= in_old.tokens(),
                                           "a version's pieces are out of order");
    if (old_done.tokens() < in_old.tokens())
      change.removed.push_back({old_base + old_done, in_old - old_done});
    if (new_done.tokens() < in_new.tokens()) change.added.push_back({new_base + new_done, in_new - new_done});
    old_done = in_old + size;
    new_done = in_new + size;
  }
}

/// Nearly all pieces of a long table stay as they are. Edits keep their order, so only what lies between two
/// of those needs a closer look.
void find_unshared(VersionChange& change) {
  const std::span<const Piece> before = change.before->pieces();
  const std::span<const Piece> after = change.after->pieces();
  for (PiecePair at; at.before < before.size() || at.after < after.size();) {
    const auto [old_piece, new_piece] =
        std::ranges::mismatch(before.subspan(at.before), after.subspan(at.after));
    const PiecePair first{static_cast<size_t>(old_piece - before.begin()),
                          static_cast<size_t>(new_piece - after.begin())};
    at = next_common_piece(before, after, first);
    add_unshared(change, first, at);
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
