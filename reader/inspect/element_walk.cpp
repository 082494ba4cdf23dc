#include "reader/inspect/element_walk.h"

#include "reader/view/siblings.h"

namespace xylem::reader {

using namespace indexfmt;

ElementWalk::ElementWalk(DocumentView& view)
    : view_(view), document_(view.corpus().catalog().name(view.id())), locator_(view) {
  enter(0, "");
}

void ElementWalk::enter(TokenIndex element, std::string label) {
  Frame& frame = open_.emplace_back(Frame{element, std::move(label)});
  for (TokenIndex child = element_from(view_, element + 1); child != kNoToken;
       child = element_from(view_, view_.end_of(child) + 1)) {
    frame.children.push_back(child);
    frame.by_name[name_of(child)].push_back(child);
  }
}

bool ElementWalk::next() {
  while (!open_.empty() && open_.back().visited == open_.back().children.size()) open_.pop_back();
  if (open_.empty()) return false;
  const TokenIndex child = open_.back().children[open_.back().visited++];
  enter(child, child_label(open_.back(), child));
  return true;
}

std::span<const TokenIndex> ElementWalk::namesakes() const {
  const std::vector<TokenIndex>& all = parent().by_name.at(name_of(element()));
  return std::span(all).first(all.front() == element() ? all.size() : 0);
}

std::string ElementWalk::child_label(const Frame& frame, TokenIndex child) const {
  if (frame.element == 0) return "/";
  return (frame.label == "/" ? "" : frame.label) + '/' + view_.step(child).to_string();
}

std::vector<std::string> ElementWalk::labels(const Frame& frame, std::span<const TokenIndex> children) const {
  std::vector<std::string> all;
  all.reserve(children.size());
  for (const TokenIndex child : children) all.push_back(child_label(frame, child));
  return all;
}

std::string ElementWalk::own_text() const {
  std::string text;
  std::string scratch;
  for (TokenIndex child = view_.first_child(element()); child != kNoToken;
       child = view_.next_sibling(child)) {
    if (view_.token(child).kind == TokenKind::text) text += decode_text(view_.markup(child), scratch);
  }
  return text;
}

}  // namespace xylem::reader
