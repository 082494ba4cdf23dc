#include "pipeline/patch/draft_finder.h"

#include <algorithm>
#include <cassert>

#include "pipeline/patch/name_mapper.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr size_t kFewChildren = 32;
constexpr uint64_t kRankGap = uint64_t{1} << 32;

void give_ranks(const std::vector<Draft::Node*>& siblings) {
  uint64_t rank = 0;
  for (Draft::Node* node : siblings) node->rank = rank += kRankGap;
}

TokenKind token_kind_of(NodeKind kind) {
  switch (kind) {
    case NodeKind::element: return TokenKind::start;
    case NodeKind::comment: return TokenKind::comment;
    case NodeKind::processing_instruction: return TokenKind::instruction;
    default: return TokenKind::text;
  }
}

std::string string_value_of(Draft& draft, Draft::Node& node) {
  std::string value;
  std::string scratch;
  if (node.token.kind == TokenKind::comment)
    return std::string(decode_comment(draft.markup(node.first), scratch));
  if (node.token.kind == TokenKind::instruction)
    return std::string(decode_instruction(draft.markup(node.first), scratch));
  draft.for_each_token(node, [&](Draft::Address token) {
    if (draft.token(token).kind == TokenKind::text) value += decode_text(draft.markup(token), scratch);
  });
  return value;
}

}  // namespace

DraftFinder::DraftFinder(Draft& draft, const PathSummary& summary, uint64_t most_nodes)
    : draft_(draft), summary_(summary), most_nodes_(most_nodes) {
  draft_.observe(this);
}

DraftFinder::Listing* DraftFinder::listing_of(Node* parent) {
  const auto found = listings_.find(parent);
  return found != listings_.end() ? &found->second : nullptr;
}

/// The values of a node and of all above it may be others now.
void DraftFinder::note_change(Node& node) {
  const auto note = [&](ValueLists& lists, Node* changed) {
    for (auto& [key, list] : lists) {
      const bool is_attribute = key.second && key.second->kind == NodeKind::attribute;
      if ((changed == &node || !is_attribute) && passes(*changed, key.first)) list.unread.push_back(changed);
    }
  };
  for (Node* changed = &node; !changed->is_document(); changed = changed->parent) {
    note(anywhere_, changed);
    if (Listing* listing = listing_of(changed->parent)) note(listing->values, changed);
  }
}

void DraftFinder::after_adding(Node& node) {
  note_change(node);
  if (!anywhere_.empty()) added_.push_back(&node);
  Listing* listing = listing_of(node.parent);
  if (listing == nullptr) return;
  const uint64_t low = draft_.previous(node) != nullptr ? draft_.previous(node)->rank : 0;
  const uint64_t high = draft_.next(node) != nullptr ? draft_.next(node)->rank : low + 2 * kRankGap;
  node.rank = low + (high - low) / 2;
  if (node.rank == low) {
    Nodes siblings;
    for (Node* child = draft_.first_child(*node.parent); child != nullptr; child = draft_.next(*child))
      siblings.push_back(child);
    give_ranks(siblings);
  }
  for (auto& [test, nodes] : listing->in_order) {
    if (passes(node, test)) nodes.insert(std::ranges::lower_bound(nodes, node.rank, {}, &Node::rank), &node);
  }
}

void DraftFinder::before_removing(Node& node) {
  note_change(*node.parent);
  listings_.erase(&node);
  Listing* listing = listing_of(node.parent);
  if (listing == nullptr) return;
  for (auto& [test, nodes] : listing->in_order) {
    const auto place = std::ranges::lower_bound(nodes, node.rank, {}, &Node::rank);
    if (place != nodes.end() && *place == &node) nodes.erase(place);
  }
}

bool DraftFinder::passes(const Node& node, const SelectorTest& test) const {
  assert(test.kind != NodeKind::attribute);
  if (node.token.kind != token_kind_of(test.kind) || node.is_document()) return false;
  if (test.name.empty()) return true;
  const std::string_view name = summary_.name(node.token.path);
  if (!test.uri) return name == test.name;
  return local_part_of(name) == local_part_of(test.name) && summary_.uri(node.token.path) == *test.uri;
}

void DraftFinder::for_each_attribute(Node& element, const SelectorTest& test,
                                     const std::function<void(std::string_view, std::string_view)>& visit) {
  if (!element.token.is_element()) return;
  Bindings bindings = test.uri ? bindings_at(draft_, element) : Bindings();
  bindings.erase("");
  std::string scratch;
  for (AttributeScanner scanner(draft_.markup(element.first)); scanner.next();) {
    const std::string_view name = scanner.name();
    const bool has_name = test.uri ? local_part_of(name) == local_part_of(test.name) &&
                                         bindings[std::string(prefix_of(name))] == *test.uri
                                   : name == test.name;
    if (has_name && !is_namespace_declaration(name))
      visit(name, decode_attribute(scanner.raw_value(), scratch));
  }
}

std::vector<std::string> DraftFinder::values_of(Node& node, const std::optional<SelectorTest>& operand) {
  if (!operand) return {string_value_of(draft_, node)};
  std::vector<std::string> values;
  if (operand->kind == NodeKind::attribute) {
    for_each_attribute(node, *operand,
                       [&](std::string_view, std::string_view value) { values.emplace_back(value); });
    return values;
  }
  for (Node* child : children_of(node)) {
    if (passes(*child, *operand)) values.push_back(string_value_of(draft_, *child));
  }
  return values;
}

void DraftFinder::filter(Nodes& nodes, const SelectorPredicate& predicate) {
  if (predicate.position != 0) {
    nodes = predicate.position <= nodes.size() ? Nodes{nodes[predicate.position - 1]} : Nodes{};
    return;
  }
  std::erase_if(nodes, [&](Node* node) {
    return std::ranges::count(values_of(*node, predicate.operand), predicate.value) == 0;
  });
}

DraftFinder::Nodes DraftFinder::children_of(Node& parent) {
  Nodes children;
  for (Node* child = draft_.first_child(parent); child != nullptr; child = draft_.next(*child)) {
    if (draft_.unfolded_nodes() > most_nodes_) throw TooLarge();
    children.push_back(child);
  }
  return children;
}

void DraftFinder::add_subtree(Node& top, Nodes& nodes) {
  size_t next = nodes.size();
  for (nodes.push_back(&top); next < nodes.size(); ++next) {
    for (Node* child : children_of(*nodes[next])) {
      if (child->token.is_element()) nodes.push_back(child);
    }
  }
}

/// The nodes that pass the step's test and its first predicate, by rank. `all` gives those to begin a list
/// with.
DraftFinder::Nodes DraftFinder::look_up(ValueLists& lists, const SelectorStep& step,
                                        const std::function<Nodes()>& all) {
  const SelectorPredicate& predicate = step.predicates.front();
  const auto [entry, is_new] = lists.try_emplace({step.test, predicate.operand});
  ValueList& list = entry->second;
  for (Node* node : is_new ? all() : std::exchange(list.unread, {})) {
    if (!passes(*node, step.test) || !node->is_attached()) continue;
    for (std::string& value : values_of(*node, predicate.operand))
      list.by_value[std::move(value)].push_back(node);
  }
  Nodes& nodes = list.by_value[predicate.value];
  std::erase_if(nodes, [&](Node* node) { return !node->is_attached() || !passes(*node, step.test); });
  std::ranges::sort(nodes, {}, [](Node* node) { return std::pair(node->rank, node); });
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  filter(nodes, predicate);
  return nodes;
}

/// The children that pass the step's test and its first predicate, in order.
DraftFinder::Nodes DraftFinder::first_choice(Node& parent, const SelectorStep& step) {
  const auto passing = [&](Nodes nodes) {
    std::erase_if(nodes, [&](Node* node) { return !passes(*node, step.test); });
    return nodes;
  };
  Listing* listing = listing_of(&parent);
  if (listing == nullptr) {
    Nodes children = children_of(parent);
    if (children.size() <= kFewChildren) {
      children = passing(std::move(children));
      if (!step.predicates.empty()) filter(children, step.predicates.front());
      return children;
    }
    give_ranks(children);
    listing = &listings_[&parent];
  }
  if (!step.predicates.empty() && step.predicates.front().position == 0)
    return look_up(listing->values, step, [&] { return children_of(parent); });
  const auto [entry, is_new] = listing->in_order.try_emplace(step.test);
  Nodes& nodes = entry->second;
  if (is_new) nodes = passing(children_of(parent));
  if (step.predicates.empty()) return nodes;
  const uint64_t position = step.predicates.front().position;
  return position <= nodes.size() ? Nodes{nodes[position - 1]} : Nodes{};
}

std::optional<std::vector<EditTarget>> DraftFinder::find(const Selector& selector) try {
  const auto anywhere = [&](const SelectorStep& step) {
    Nodes added;
    for (Node* top : std::exchange(added_, {})) add_subtree(*top, added);
    for (auto& [key, list] : anywhere_) list.unread.insert(list.unread.end(), added.begin(), added.end());
    return look_up(anywhere_, step, [&] {
      Nodes all;
      add_subtree(draft_.document(), all);
      return all;
    });
  };
  std::vector<EditTarget> targets{{&draft_.document()}};
  for (const SelectorStep& step : selector.steps) {
    for (const EditTarget& context : std::exchange(targets, {})) {
      if (step.test.kind == NodeKind::attribute) {
        for_each_attribute(*context.node, step.test, [&](std::string_view name, std::string_view) {
          targets.push_back({context.node, NodeKind::attribute, std::string(name)});
        });
        continue;
      }
      Nodes nodes = selector.at_any_depth && context.node->is_document() ? anywhere(step)
                                                                         : first_choice(*context.node, step);
      for (size_t i = 1; i < step.predicates.size(); ++i) filter(nodes, step.predicates[i]);
      for (Node* node : nodes) targets.push_back({node, step.test.kind});
    }
  }
  return targets;
} catch (const TooLarge&) {
  return std::nullopt;
}

}  // namespace xylem::pipeline
