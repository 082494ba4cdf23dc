#include "reader/view/document_view.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "reader/view/corpus.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr uint64_t kLongPieceTokens = 4096;

}  // namespace

DocumentView::DocumentView(std::shared_ptr<Corpus> corpus, DocumentId id, const Version& version,
                           Pieces pieces)
    : corpus_(std::move(corpus)),
      tape_(corpus_->tape()),
      id_(id),
      version_(version),
      serial_(corpus_->next_serial()),
      pieces_(std::move(pieces)) {
  const Offsets limit = corpus_->store().manifest().marks().tape;
  starts_.reserve(pieces_.size() + 1);
  starts_.emplace_back();
  bool fits = !pieces_.empty();
  for (const auto& [extent, least_level] : pieces_) {
    starts_.push_back(starts_.back() + extent.size);
    fits &= extent.size.tokens() > 0;
    for (const Lane lane : kLanes) {
      fits &= extent.begin[lane] <= limit[lane] && extent.size[lane] <= limit[lane] - extent.begin[lane] &&
              size()[lane] <= limit[lane];
    }
  }
  corpus_->store().require(fits, "a document runs past the end of the data");
}

size_t DocumentView::piece_holding(Lane lane, uint64_t position) const {
  if (position >= starts_[piece_][lane] && position < starts_[piece_ + 1][lane]) return piece_;
  return first_where(0, pieces_.size(), [&](uint64_t piece) { return starts_[piece + 1][lane] > position; });
}

void DocumentView::move_window(TokenIndex i) {
  corpus_->store().require(i < token_count(), "an element runs past the end of its document");
  corpus_->poll();
  window_size_ = 0;
  piece_ = piece_holding(Lane::tokens, i);
  const Extent& extent = pieces_[piece_].extent;
  shift_ = starts_[piece_] - extent.begin;
  block_.reset();  // so that the cache can reuse its memory
  block_ = tape_.block_at(i - shift_.tokens());
  const uint64_t block_begin = block_->begin().tokens();
  const uint64_t begin = std::max(block_begin, extent.begin.tokens());
  const uint64_t end = std::min(block_begin + block_->size(), extent.begin.tokens() + extent.size.tokens());
  window_begin_ = begin + shift_.tokens();
  window_size_ = end - begin;
  to_block_ = 0 - shift_.tokens() - block_begin;
  assert(i - window_begin_ < window_size_);
}

Offsets DocumentView::offsets(TokenIndex i) {
  Offsets place;
  for (const Lane lane : kLanes) place[lane] = offset(lane, i);
  return place;
}

TokenIndex DocumentView::token_holding(Lane lane, uint64_t position) {
  if (lane == Lane::tokens) return position;
  corpus_->store().require(position < size()[lane], "a position lies outside its document");
  const size_t piece = piece_holding(lane, position);
  const Extent& extent = pieces_[piece].extent;
  const uint64_t on_tape = position - starts_[piece][lane] + extent.begin[lane];
  const bool in_block =
      block_ && on_tape >= block_->begin()[lane] && on_tape < block_->offset(lane, block_->size());
  const uint64_t token = in_block ? block_->begin().tokens() + block_->holder(lane, on_tape)
                                  : tape_.token_holding(lane, on_tape);
  corpus_->store().require(token - extent.begin.tokens() < extent.size.tokens(),
                           "a piece disagrees with its tokens");
  return token - extent.begin.tokens() + starts_[piece].tokens();
}

TokenIndex DocumentView::owner_of(Lane lane, uint64_t position) {
  const TokenIndex holder = token_holding(lane, position);
  return token(holder).kind == TokenKind::start || holder == 0 ? holder : parent(holder);
}

PathId DocumentView::owner_path_of(Lane lane, uint64_t position) {
  const Token holder = token(token_holding(lane, position));
  return holder.kind == TokenKind::end ? corpus_->summary().parent(holder.path) : holder.path;
}

TokenIndex DocumentView::first_reaching(TokenIndex begin, Level level) {
  // Most searches end nearby, and two blocks are scanned sooner than the tree is climbed.
  for (int windows = 0; windows < 2; ++windows) {
    const Level* levels = focus(begin).levels();
    for (const TokenIndex end = window_begin_ + window_size_; begin < end; ++begin) {
      if (levels[begin + to_block_] <= level) return begin;
    }
  }
  for (size_t piece = piece_; piece < pieces_.size(); ++piece) {
    if (pieces_[piece].least_level > level) continue;
    const uint64_t shift = starts_[piece].tokens() - pieces_[piece].extent.begin.tokens();
    const std::optional<uint64_t> found = tape_.first_reaching(
        std::max(begin, starts_[piece].tokens()) - shift, starts_[piece + 1].tokens() - shift, level);
    if (found) return *found + shift;
  }
  throw_damaged(corpus_->store().name(), "an element has no end");
}

TokenIndex DocumentView::last_reaching(TokenIndex end, Level level) {
  const Level* levels = focus(end - 1).levels();
  for (; end > window_begin_; --end) {
    if (levels[end - 1 + to_block_] <= level) return end - 1;
  }
  for (size_t piece = piece_ + 1; piece-- > 0;) {
    if (pieces_[piece].least_level > level) continue;
    const uint64_t shift = starts_[piece].tokens() - pieces_[piece].extent.begin.tokens();
    const std::optional<uint64_t> found = tape_.last_reaching(
        starts_[piece].tokens() - shift, std::min(end, starts_[piece + 1].tokens()) - shift, level);
    if (found) return *found + shift;
  }
  throw_damaged(corpus_->store().name(), "an element has no start");
}

TokenIndex DocumentView::end_of(TokenIndex start) {
  return start == 0 ? token_count() - 1 : first_reaching(start + 1, level(start));
}

TokenIndex DocumentView::start_of(TokenIndex end) { return last_reaching(end, level(end)); }

TokenIndex DocumentView::parent(TokenIndex i) {
  if (i == 0) return kNoToken;
  const Level own = level(i);
  return own <= 1 ? 0 : last_reaching(i, own - 1);
}

TokenIndex DocumentView::ancestor_on(Level level, TokenIndex i) {
  const TokenIndex found = last_reaching(i + 1, level);
  return token(found).kind == TokenKind::end ? start_of(found) : found;
}

TokenIndex DocumentView::node_from(TokenIndex i) {
  while (token(i).kind == TokenKind::gap) ++i;
  return token(i).kind == TokenKind::end ? kNoToken : i;
}

TokenIndex DocumentView::node_before(TokenIndex end) {
  TokenIndex i = end - 1;
  while (token(i).kind == TokenKind::gap) --i;
  const TokenKind kind = token(i).kind;
  return kind == TokenKind::start ? kNoToken : kind == TokenKind::end ? start_of(i) : i;
}

TokenIndex DocumentView::first_child(TokenIndex node) {
  return token(node).kind == TokenKind::start ? node_from(node + 1) : kNoToken;
}

TokenIndex DocumentView::last_child(TokenIndex node) {
  return token(node).kind == TokenKind::start ? node_before(end_of(node)) : kNoToken;
}

TokenIndex DocumentView::root() {
  TokenIndex i = 1;
  while (token(i).kind != TokenKind::start) ++i;
  return i;
}

std::string_view DocumentView::source(TokenIndex i) {
  const TokenBlock& block = focus(i);
  return tape_.source(block, i + to_block_);
}

std::string_view DocumentView::aside(TokenIndex i) {
  const TokenBlock& block = focus(i);
  return tape_.aside(block, i + to_block_);
}

std::string_view DocumentView::markup(TokenIndex i) {
  const std::string_view readable = focus(i).has_asides() ? aside(i) : std::string_view();
  return readable.empty() ? source(i) : readable;
}

void DocumentView::stream_bytes(uint64_t begin, uint64_t end, const ByteSink& sink) {
  corpus_->store().require(begin <= end && end <= size().bytes(),
                           "an element runs past the end of its document");
  for (size_t piece = piece_holding(Lane::bytes, begin); begin < end; ++piece) {
    const uint64_t stop = std::min(end, starts_[piece + 1].bytes());
    tape_.stream_source(begin - starts_[piece].bytes() + pieces_[piece].extent.begin.bytes(), stop - begin,
                        sink);
    begin = stop;
  }
}

const DocumentView::PieceOrder& DocumentView::piece_order() {
  if (piece_order_) return *piece_order_;
  PieceOrder& order = piece_order_.emplace();
  std::vector<std::pair<uint64_t, uint32_t>> by_address;
  for (uint32_t piece = 0; piece < pieces_.size(); ++piece) {
    if (pieces_[piece].extent.size.tokens() >= kLongPieceTokens) {
      order.long_pieces.push_back(piece);
    } else {
      by_address.emplace_back(pieces_[piece].extent.begin.tokens(), piece);
    }
  }
  std::ranges::stable_sort(by_address);
  for (const auto& [address, piece] : by_address) order.short_pieces.push_back(piece);
  return order;
}

}  // namespace xylem::reader
