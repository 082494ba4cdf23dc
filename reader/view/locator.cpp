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
  if (frames_.empty()) frames_.push_back({0, view_.token_count()});
  while (element < frames_.back().start || element > frames_.back().end) frames_.pop_back();
  const auto known = static_cast<std::ptrdiff_t>(frames_.size());
  for (const TokenIndex top = frames_.back().start; element > top; element = view_.parent(element)) {
    frames_.push_back({element, view_.end_of(element)});
    // The way back to a parent that is known already may lead over thousands of pieces.
    if (view_.level(element) == known) break;
  }
  std::reverse(frames_.begin() + known, frames_.end());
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
  std::string text = frames_.size() == 2 ? "/" : "";
  for (size_t depth = 2; depth < frames_.size(); ++depth) {
    Frame& frame = frames_[depth];
    if (frame.step.empty()) frame.step = '/' + view_.step(frame.start).to_string();
    text += frame.step;
  }
  return text;
}

std::string Locator::path(NodeRef node) {
  descend_to(element_of(node));
  std::string text;
  const auto add = [&](std::string_view test, uint64_t position) {
    text.append(1, '/').append(test).append(1, '[').append(std::to_string(position)).append(1, ']');
  };
  for (size_t depth = 1; depth < frames_.size(); ++depth) {
    const uint64_t position = same_name_ordinal(depth);
    add(view_.corpus().summary().name(view_.token(frames_[depth].start).path), position);
  }
  if (node.member != 0) {
    const std::string name = name_of(view_, node);
    return text + (node.is_attribute() ? "/@" : "/namespace::") + (name.empty() ? "*[not(name())]" : name);
  }
  if (const TokenKind kind = view_.token(node.token).kind; kind != TokenKind::start) {
    count_up_to(frames_.back(), node.token);
    add(kind == TokenKind::comment       ? "comment()"
        : kind == TokenKind::instruction ? "processing-instruction()"
                                         : "text()",
        1 + frames_.back().by_kind[static_cast<size_t>(kind)]);
  }
  return text.empty() ? "/" : text;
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
