#include "reader/search/cursors/sweep.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xylem::reader::search {

using namespace indexfmt;

Sweep::Sweep(std::span<TermCursor> cursors, const PathWeights& weights, double decay)
    : cursors_(cursors), weights_(weights), decay_(decay) {
  visit_.frequencies.resize(cursors.size());
}

void Sweep::begin(DocumentView& view, const Element& top, std::span<const size_t> terms,
                  const std::vector<bool>* paths) {
  view_ = &view;
  summary_ = &view.corpus().summary();
  top_ = top;
  paths_ = paths;
  while (!frames_.empty()) close();
  terms_.assign(terms.begin(), terms.end());
  streams_.clear();
  for (const size_t term : terms) {
    for (const Lane lane : cursors_[term].lanes()) {
      Stream stream{term, lane};
      advance(stream, top.begin[lane]);
      if (stream.token != kNoToken) streams_.push_back(stream);
    }
  }
}

void Sweep::keep_only(std::span<const size_t> terms) {
  std::erase_if(streams_, [&](const Stream& stream) { return std::ranges::count(terms, stream.term) == 0; });
}

bool Sweep::is_wanted(PathId path) const {
  return summary_->depth(path) >= summary_->depth(top_.path) && (paths_ == nullptr || (*paths_)[raw(path)]);
}

void Sweep::advance(Stream& stream, uint64_t from) {
  const std::optional<Match> match =
      cursors_[stream.term].next(*view_, stream.lane, from, top_.end[stream.lane]);
  if (!match) {
    stream.token = kNoToken;
    return;
  }
  stream.match = *match;
  if (match->first < stream.token_end) return;
  stream.token = view_->token_holding(stream.lane, match->first);
  stream.token_end = view_->offset(stream.lane, stream.token + 1);
}

Sweep::Visit* Sweep::next() {
  for (;;) {
    const auto first = std::ranges::min_element(streams_, {}, &Stream::token);
    const TokenIndex token = first == streams_.end() ? kNoToken : first->token;
    // A word that an end tag carries stands after the element.
    if (!frames_.empty() && token >= frames_.back().end) {
      close();
      return &visit_;
    }
    if (token == kNoToken) return nullptr;
    take_token(*first);
  }
}

/// Counts the matches that begin in the stream's current token.
void Sweep::take_token(Stream& stream) {
  const TokenIndex token = stream.token;
  const Token holder = view_->token(token);
  const PathId path = holder.kind == TokenKind::end ? summary_->parent(holder.path) : holder.path;
  if (!is_wanted(path)) return advance(stream, stream.token_end);
  open_down_to(token, path);
  for (; stream.token == token; advance(stream, stream.match.first + 1)) {
    const PathId owner =
        stream.match.last < stream.token_end ? path : owner_of(*view_, stream.lane, stream.match);
    const size_t above = summary_->depth(path) - summary_->depth(owner);
    if (above >= frames_.size()) continue;
    const size_t row = frames_.size() - 1 - above;
    Cell& cell = cells_[row * cursors_.size() + stream.term];
    cell.own += stream.match.scored ? 1 : 0;
    cell.present = frames_[row].has_own_matches = true;
  }
}

/// Opens the element of `path` that holds `token`, and its ancestors. All that are open hold the token.
void Sweep::open_down_to(TokenIndex token, PathId path) {
  assert(frames_.empty() || (frames_.back().start <= token && token < frames_.back().end));
  const size_t known = frames_.size();
  const Level open_depth = known == 0 ? 0 : summary_->depth(frames_.back().path);
  for (bool is_start = view_->token(token).kind == TokenKind::start;
       summary_->depth(path) > open_depth && is_wanted(path); path = summary_->parent(path)) {
    if (!std::exchange(is_start, false)) token = view_->parent(token);
    frames_.push_back({path, token, view_->end_of(token)});
  }
  std::reverse(frames_.begin() + static_cast<std::ptrdiff_t>(known), frames_.end());
  cells_.resize(std::max(cells_.size(), frames_.size() * cursors_.size()));
}

void Sweep::close() {
  assert(!frames_.empty());
  const Frame frame = frames_.back();
  frames_.pop_back();
  visit_.path = frame.path;
  visit_.start = frame.start;
  visit_.end = frame.end;
  visit_.has_own_matches = frame.has_own_matches;
  const size_t row = frames_.size() * cursors_.size();
  for (const size_t term : terms_) {
    const Cell cell = std::exchange(cells_[row + term], {});
    const double weighted = static_cast<double>(cell.own) * weights_[frame.path] + cell.below;
    visit_.frequencies[term] = {weighted, cell.present};
    if (frames_.empty() || !cell.present) continue;
    Cell& parent = cells_[row - cursors_.size() + term];
    parent.below += decay_ * weighted;
    parent.present = true;
  }
}

}  // namespace xylem::reader::search
