// A token's path names all the elements that are open around it. So tags balance if each token fits the one
// before it, and a new version need be checked only where it has new neighbours.
#include "reader/inspect/version_check.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr uint64_t kTokensBetweenReleases = uint64_t{1} << 20;

void check_piece(Corpus& corpus, const Piece& piece) {
  const auto place_of = [&](uint64_t token, size_t after) {
    const TokenBlock& block = *corpus.tape().block_at(token);
    Offsets place;
    for (const Lane lane : kLanes) place[lane] = block.offset(lane, token - block.begin().tokens() + after);
    return place;
  };
  const Offsets& begin = piece.extent.begin;
  const Offsets end = piece.extent.end();
  corpus.store().require(place_of(begin.tokens(), 0) == begin && place_of(end.tokens() - 1, 1) == end,
                         "a piece disagrees with its tokens");
  corpus.store().require(corpus.tape().least_level(begin.tokens(), end.tokens()) == piece.least_level,
                         "a piece has the wrong least level");
}

/// Checks token `i` against the one before it.
void check_join(DocumentView& view, TokenIndex i) {
  if (i == 0 || i == view.token_count()) return;
  const PathSummary& summary = view.corpus().summary();
  const Token left = view.token(i - 1);
  const Token right = view.token(i);
  const PathId open = left.kind == TokenKind::end ? summary.parent(left.path) : left.path;
  const PathId needed = right.kind == TokenKind::start ? summary.parent(right.path) : right.path;
  const bool is_inside = view.level(i) > 0 || i + 1 == view.token_count();
  view.corpus().store().require(open == needed && is_inside && !summary.type(right.path).is_attribute,
                                "a document's tags do not balance");
}

void check_new_tokens(DocumentView& view, const Offsets& begin, const Offsets& end, Reading reading) {
  for (TokenIndex i = begin.tokens(); i < end.tokens(); ++i) {
    check_join(view, i);
    if (reading == Reading::everything) {
      view.step(i);
      view.source(i);
      view.aside(i);
    }
    if ((i + 1) % kTokensBetweenReleases == 0) view.corpus().store().release_pages();
  }
  check_join(view, end.tokens());
}

}  // namespace

void check_view(DocumentView& view, std::span<const Piece> sound, Reading reading) {
  // Most versions differ from the one before in a few pieces that lie together.
  std::span<const Piece> changed = view.pieces();
  size_t first = 0;
  for (; !changed.empty() && !sound.empty() && changed.front() == sound.front(); ++first) {
    changed = changed.subspan(1);
    sound = sound.subspan(1);
  }
  while (!changed.empty() && !sound.empty() && changed.back() == sound.back()) {
    changed = changed.first(changed.size() - 1);
    sound = sound.first(sound.size() - 1);
  }
  for (const Piece& piece : changed) check_piece(view.corpus(), piece);

  const Offsets base = view.piece_start(first);
  Offsets done = base;
  for (const SharedStretch& shared : shared_stretches(sound, changed)) {
    check_new_tokens(view, done, base + shared.in_new, reading);
    done = base + shared.in_new + shared.size;
  }
  check_new_tokens(view, done, view.piece_start(first + changed.size()), reading);

  const TokenIndex last = view.token_count() - 1;
  view.corpus().store().require(view.level(0) == 0 && view.token(0).kind == TokenKind::start &&
                                    view.level(last) == 0 && view.token(last).kind == TokenKind::end,
                                "a document's tags do not balance");
  view.root();
}

}  // namespace xylem::reader
