#include "pipeline/edit/draft.h"

#include <cassert>
#include <utility>

#include "reader/view/namespace_scope.h"

namespace xylem::pipeline {

using namespace indexfmt;

bool Draft::Node::is_attached() const {
  for (const Node* node = this; node != nullptr; node = node->parent) {
    if (node->is_removed_) return false;
  }
  return true;
}

Draft::Draft(DocumentView& view, const SpillPlace& place)
    : view_(view), stored_(view), base_(view.token_count()), added_(place), links_(place) {
  become(nodes_.emplace_back(), 0);
}

void Draft::become(Node& node, Address first) {
  node.token = token(first);
  if (node.token.is_element()) node.step = is_stored(first) ? view_.step(first) : at(first).step;
  node.first = first;
  node.last = last_of(first);
  node.is_folded_ = false;
  node.folded_content_ = node.last > first ? TokenRange{first + 1, node.last} : TokenRange{};
}

Draft::Node& Draft::link(Node& parent, Node* before) {
  Node& node = nodes_.emplace_back();
  node.parent = &parent;
  node.next_ = before;
  node.previous_ = std::exchange(before != nullptr ? before->previous_ : parent.last_child_, &node);
  (node.previous_ != nullptr ? node.previous_->next_ : parent.first_child_) = &node;
  return node;
}

void Draft::link_folded(Node& parent, Node* before, TokenRange siblings) {
  if (siblings.begin == siblings.end) return;
  Node& node = link(parent, before);
  node.first = siblings.begin;
  node.last = siblings.end - 1;
  node.is_folded_ = true;
}

void Draft::unfold_content(Node& parent) {
  link_folded(parent, nullptr, std::exchange(parent.folded_content_, {}));
}

/// Gives one of the siblings a node of its own. Those on each side stay folded.
Draft::Node* Draft::unfold(Node& folded, Address first) {
  assert(folded.is_folded_ && folded.first <= first && first <= folded.last);
  const TokenRange all{folded.first, folded.last + 1};
  become(folded, first);
  view_.corpus().store().require(folded.last < all.end, "an element runs past the end of its parent");
  link_folded(*folded.parent, &folded, {all.begin, first});
  link_folded(*folded.parent, folded.next_, {folded.last + 1, all.end});
  return &folded;
}

Draft::Node* Draft::unfold_first(Node* node) {
  return node != nullptr && node->is_folded_ ? unfold(*node, node->first) : node;
}

Draft::Node* Draft::unfold_last(Node* node) {
  if (node == nullptr || !node->is_folded_) return node;
  const Address last = node->last;
  if (token(last).kind != TokenKind::end) return unfold(*node, last);
  return unfold(*node, is_stored(last) ? view_.start_of(last) : links_[last - base_].last);
}

Draft::Node* Draft::first_child(Node& parent) {
  unfold_content(parent);
  return unfold_first(parent.first_child_);
}

Draft::Node* Draft::last_child(Node& parent) {
  unfold_content(parent);
  return unfold_last(parent.last_child_);
}

Draft::Node& Draft::locate(TokenIndex token) {
  assert(!is_changed_ && is_stored(token));
  Node* node = &document();
  for (Level level = 1; node->first != token; ++level) {
    unfold_content(*node);
    for (node = node->last_child_; node->first > token;) node = node->previous_;
    if (node->is_folded_) unfold(*node, view_.ancestor_on(level, token));
  }
  return *node;
}

template <class Visit>
void Draft::for_each_range(Node& top, Visit visit) {
  for (Node* node = &top;; node = node->next_) {
    for (; node->first_child_ != nullptr; node = node->first_child_)
      visit(TokenRange{node->first, node->first + 1});
    if (node->is_folded_ || node->first == node->last) {
      visit(TokenRange{node->first, node->last + 1});
    } else {
      visit(TokenRange{node->first, node->first + 1});
      visit(node->folded_content_);
      visit(TokenRange{node->last, node->last + 1});
    }
    while (node != &top && node->next_ == nullptr) {
      node = node->parent;
      visit(TokenRange{node->last, node->last + 1});
    }
    if (node == &top) return;
  }
}

void Draft::for_each_token(Node& node, const std::function<void(Address)>& visit) {
  for_each_range(node, [&](TokenRange range) {
    for (Address address = range.begin; address < range.end; ++address) visit(address);
  });
}

std::vector<DocumentContext::Pair> Draft::declarations_at(const Node& node) {
  reader::NamespaceScope scope;
  for (const Node* around = &node; around != nullptr; around = around->parent) {
    if (around->token.is_element()) scope.add_tag(markup(around->first));
  }
  return std::move(scope).declarations(view_.corpus().context(view_));
}

void Draft::push(const RawToken& token) {
  const Address address = end();
  added_.push_back(token);
  links_.push_back({address, kNoToken});
  if (token.token.kind == TokenKind::start) open_.push_back(address);
  if (token.token.kind != TokenKind::end) return;
  assert(!open_.empty());
  std::swap(links_[open_.back() - base_].last, links_[address - base_].last);
  open_.pop_back();
}

void Draft::mark_unchanged(Address added, Address old) {
  links_[added - base_].origin = is_stored(old) ? old : links_[old - base_].origin;
}

Draft::Node* Draft::replace(Node& parent, Node* first, Node* stop, TokenRange added) {
  assert(open_.empty());
  is_changed_ = true;
  unfold_content(parent);
  for (Node* node = first; node != stop; node = node->next_) {
    assert(node != nullptr && node->parent == &parent && !node->is_removed_);
    if (observer_ != nullptr) observer_->before_removing(*node);
    (node->previous_ != nullptr ? node->previous_->next_ : parent.first_child_) = node->next_;
    (node->next_ != nullptr ? node->next_->previous_ : parent.last_child_) = node->previous_;
    node->is_removed_ = true;
  }
  Node* first_added = stop;
  for (Address address = added.begin; address < added.end; address = last_of(address) + 1) {
    Node& node = link(parent, stop);
    become(node, address);
    if (address == added.begin) first_added = &node;
    if (observer_ != nullptr) observer_->after_adding(node);
  }
  return first_added;
}

void Draft::retag(Node& element, Address start, Address end) {
  assert(token(start).path == element.token.path && token(end).path == element.token.path);
  is_changed_ = true;
  set_step(start, element.step);
  element.first = start;
  element.last = end;
  if (observer_ != nullptr) observer_->after_retagging(element);
}

void Draft::renew(Node& node, Address first) {
  is_changed_ = true;
  if (observer_ != nullptr) observer_->before_removing(node);
  for (Node* child = node.first_child_; child != nullptr; child = child->next_) child->is_removed_ = true;
  node.first_child_ = node.last_child_ = nullptr;
  become(node, first);
  if (observer_ != nullptr) observer_->after_adding(node);
}

std::vector<Splice> Draft::splices(TokenBuffer& tokens) {
  std::vector<Splice> splices;
  Splice gap{0, 0, tokens.size(), 0};
  const auto keep = [&](TokenRange stored) {
    assert(gap.begin <= stored.begin);
    gap.end = stored.begin;
    gap.last = tokens.size();
    if (gap.begin < gap.end || gap.first < gap.last) splices.push_back(gap);
    gap = {stored.end, 0, gap.last, 0};
  };
  for_each_range(document(), [&](TokenRange range) {
    if (range.begin < range.end && is_stored(range.begin)) return keep(range);
    for (Address address = range.begin; address < range.end; ++address) {
      const Address origin = links_[address - base_].origin;
      origin == kNoToken ? tokens.push_back(at(address)) : keep({origin, origin + 1});
    }
  });
  return splices;
}

}  // namespace xylem::pipeline
