#include "reader/view/locator.h"

#include <algorithm>

#include "reader/view/siblings.h"

namespace xylem::reader {

using namespace indexfmt;

TokenIndex Locator::element_of(NodeRef node) {
  return node.token == 0 || view_.token(node.token).kind == TokenKind::start ? node.token
                                                                             : view_.parent(node.token);
}

void Locator::descend_to(TokenIndex element) {
  if (frames_.empty()) {
    constexpr size_t kUsualDepth = 7;
    frames_.reserve(kUsualDepth);
    frames_.emplace_back().end = view_.token_count();
  }
  while (element < frames_.back().start || element > frames_.back().end) frames_.pop_back();
  if (element == frames_.back().start) return;
  const size_t known = frames_.size();
  const Level level = view_.level(element);
  view_.corpus().store().require(level >= known, "an element is no deeper than its parent");
  frames_.resize(size_t{level} + 1);
  // The way back to a parent that is known already may lead over thousands of pieces, so it is not taken.
  for (size_t depth = level;; element = view_.parent(element)) {
    frames_[depth].start = element;
    frames_[depth].end = view_.end_of(element);
    if (depth-- == known) break;
  }
}

/// The deepest frame that has such a size, or else `least`.
size_t Locator::depth_known(size_t Frame::*size, size_t least) const {
  size_t depth = frames_.size() - 1;
  while (depth > least && frames_[depth].*size == 0) --depth;
  return depth;
}

bool Locator::within_walk(const Frame& parent, TokenIndex child) const {
  return child - (parent.counted_to != 0 && parent.counted_to <= child ? parent.counted_to : parent.start) <=
         kWalkableTokens;
}

void Locator::count_up_to(Frame& parent, TokenIndex child) {
  if (parent.counted_to == 0 || parent.counted_to > child) {
    parent.counted_to = parent.start + 1;
    parent.by_kind = {};
    parent.by_name.clear();
  }
  const PathSummary& summary = view_.corpus().summary();
  for (; parent.counted_to < child; parent.counted_to = view_.last_of(parent.counted_to) + 1) {
    const Token token = view_.token(parent.counted_to);
    ++parent.by_kind[static_cast<size_t>(token.kind)];
    if (token.kind == TokenKind::start) ++parent.by_name[summary.type(token.path).name];
  }
}

uint64_t Locator::ordinal(size_t depth) {
  Frame& frame = frames_[depth];
  Frame& parent = frames_[depth - 1];
  if (frame.ordinal != 0) return frame.ordinal;
  if (!within_walk(parent, frame.start)) {
    return frame.ordinal = 1 + count_children(view_, parent.start, frame.start, [](PathId) { return true; });
  }
  count_up_to(parent, frame.start);
  return frame.ordinal = 1 + parent.by_kind[static_cast<size_t>(TokenKind::start)];
}

uint64_t Locator::same_name_ordinal(size_t depth) {
  Frame& frame = frames_[depth];
  Frame& parent = frames_[depth - 1];
  if (frame.same_name_ordinal != 0) return frame.same_name_ordinal;
  const PathSummary& summary = view_.corpus().summary();
  const uint32_t name = summary.type(view_.token(frame.start).path).name;
  if (!within_walk(parent, frame.start)) {
    const auto same_name = [&](PathId path) { return summary.type(path).name == name; };
    return frame.same_name_ordinal = 1 + count_children(view_, parent.start, frame.start, same_name);
  }
  count_up_to(parent, frame.start);
  return frame.same_name_ordinal = 1 + parent.by_name[name];
}

std::string Locator::label(NodeRef node) {
  descend_to(element_of(node));
  if (frames_.size() <= 2) return frames_.size() == 2 ? "/" : "";
  size_t depth = depth_known(&Frame::label_size, 1);
  label_.resize(frames_[depth].label_size);
  while (++depth < frames_.size())
    frames_[depth].label_size = ((label_ += '/') += view_.step(frames_[depth].start).to_string()).size();
  return label_;
}

std::string Locator::path(NodeRef node) {
  descend_to(element_of(node));
  size_t depth = depth_known(&Frame::path_size, 0);
  path_.resize(frames_[depth].path_size);
  const auto add = [this](std::string_view test, uint64_t position) {
    (path_ += '/').append(test) += '[';
    if (position < 10) {
      path_ += static_cast<char>('0' + position);
    } else {
      path_ += std::to_string(position);
    }
    path_ += ']';
  };
  while (++depth < frames_.size()) {
    const uint64_t position = same_name_ordinal(depth);
    add(view_.corpus().summary().name(view_.token(frames_[depth].start).path), position);
    frames_[depth].path_size = path_.size();
  }
  if (node.member != 0) {
    const std::string name = name_of(view_, node);
    return path_ + (node.is_attribute() ? "/@" : "/namespace::") + (name.empty() ? "*[not(name())]" : name);
  }
  if (const TokenKind kind = view_.token(node.token).kind; kind != TokenKind::start) {
    count_up_to(frames_.back(), node.token);
    add(kind == TokenKind::comment       ? "comment()"
        : kind == TokenKind::instruction ? "processing-instruction()"
                                         : "text()",
        1 + frames_.back().by_kind[static_cast<size_t>(kind)]);
  }
  return path_.empty() ? "/" : path_;
}

uint64_t Locator::position(TokenIndex element) {
  descend_to(element);
  return same_name_ordinal(frames_.size() - 1);
}

std::string Locator::ssord(TokenIndex element) {
  descend_to(element);
  std::string text;
  for (size_t depth = 2; depth < frames_.size(); ++depth)
    text += '/' + std::to_string(same_name_ordinal(depth));
  return text.empty() ? "/" : text;
}

std::string Locator::oetid(TokenIndex element) {
  descend_to(element);
  std::string text;
  for (size_t depth = 1; depth < frames_.size(); ++depth) {
    append_ordinal(text, ordinal(depth));
    append_ordinal(text, same_name_ordinal(depth));
  }
  return text;
}

}  // namespace xylem::reader
