// The functions that look at the trees of their arguments.
#include <algorithm>
#include <cassert>

#include "reader/xpath/functions/call.h"
#include "reader/xpath/sequences/values.h"

namespace xylem::reader::xpath {
namespace {

using indexfmt::TokenKind;

/// A node's kind, expanded name and own text, then those of its attributes in sorted order.
std::vector<std::string> features_of(DocumentView& view, NodeRef node) {
  const NodeKind kind = kind_of(view, node);
  std::string buffer;
  std::string own = std::to_string(static_cast<int>(kind)) + '\0' + namespace_uri_of(view, node) + '\0';
  own.append(indexfmt::local_part_of(name_of(view, node))).push_back('\0');
  if (kind != NodeKind::element && kind != NodeKind::document) own += string_value(view, node, buffer);
  std::vector<std::string> features{std::move(own)};
  if (kind != NodeKind::element) return features;
  NodeSet attributes;
  for_each_attribute(view, node.token, [&](NodeRef attribute, std::string_view, std::string_view) {
    attributes.push_back(attribute);
    return true;
  });
  for (const NodeRef attribute : attributes) features.push_back(std::move(features_of(view, attribute)[0]));
  std::sort(features.begin() + 1, features.end());
  return features;
}

/// The next token that deep-equal() looks at. REQUIRES: an end tag is still to come.
TokenIndex next_compared(DocumentView& view, TokenIndex token) {
  while (true) {
    const TokenKind kind = view.token(++token).kind;
    if (kind == TokenKind::start || kind == TokenKind::end || kind == TokenKind::text) return token;
  }
}

/// Walks both subtrees token by token, so depth takes no stack.
bool have_equal_trees(const Item& left, const Item& right) {
  DocumentView &one = *left.view, &other = *right.view;
  if (features_of(one, left.node) != features_of(other, right.node)) return false;
  if (left.node.member != 0) return true;
  const TokenIndex last = one.last_of(left.node.token);
  for (TokenIndex i = left.node.token, j = right.node.token; i < last;) {
    one.corpus().poll();
    i = next_compared(one, i);
    j = next_compared(other, j);
    const TokenKind kind = one.token(i).kind;
    if (kind != other.token(j).kind) return false;
    if (kind != TokenKind::end && features_of(one, {i}) != features_of(other, {j})) return false;
  }
  return true;
}

bool are_deep_equal(const Call& call) {
  ItemStream lefts = call.items(0), rights = call.items(1);
  while (true) {
    const Item *left = lefts.next(), *right = rights.next();
    if (left == nullptr || right == nullptr) return left == right;
    if (left->is_node() != right->is_node()) return false;
    if (!(left->is_node() ? have_equal_trees(*left, *right) : is_same_value(*left, *right))) return false;
  }
}

/// REQUIRES: `later` comes after `node` in document order.
bool is_ancestor_of(const Item& node, const Item& later) {
  return node.shares_document_with(later) && node.node.member == 0 &&
         later.node.token <= node.view->last_of(node.node.token);
}

ItemStream ordered_nodes(const Call& call) {
  return call.evaluator.sequences().in_document_order(call.expr.operands[0], call.context, "XPTY0004");
}

ItemStream outermost(ItemStream nodes) {
  std::optional<Item> kept;
  while (const Item* node = nodes.next()) {
    if (kept && is_ancestor_of(*kept, *node)) continue;
    kept = *node;
    co_yield *node;
  }
}

/// If a node has descendants among the nodes, the next in document order is one.
ItemStream innermost(ItemStream nodes) {
  for (const Item* next = nodes.next(); next != nullptr;) {
    const Item node = *next;
    next = nodes.next();
    if (next == nullptr || !is_ancestor_of(node, *next)) co_yield node;
  }
}

std::optional<Item> first_node(const Call& call) {
  ItemStream all = call.items(0);
  const Item* first = all.next();
  if (first == nullptr) return std::nullopt;
  call.evaluator.require_node(*first, call.expr.operands[0], "XPTY0004");
  return *first;
}

}  // namespace

ItemStream call_on_nodes(const Call& call) {
  switch (call.expr.function) {
    case Function::deep_equal: return Item::of_boolean(are_deep_equal(call));
    case Function::innermost: return innermost(ordered_nodes(call));
    case Function::outermost: return outermost(ordered_nodes(call));
    default: break;
  }
  std::optional<Item> node = first_node(call);
  if (call.expr.function == Function::has_children)
    return Item::of_boolean(node && node->node.member == 0 &&
                            node->view->first_child(node->node.token) != kNoToken);
  assert(call.expr.function == Function::root);
  if (!node) return {};
  node->node = {};
  return std::move(*node);
}

}  // namespace xylem::reader::xpath
