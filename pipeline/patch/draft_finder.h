// Finds the nodes of a selector in a draft, with all its changes so far.
//
// Few children are simply looked through. For a parent of many, the finder keeps lists and follows each
// change in them, so that thousands of operations do not each visit thousands of siblings:
//
//   - the children that pass a test, in order, which answers `item[7]`;
//   - from values to nodes, which answers `item[@n='7']`. This one only grows. What it gives is checked.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "pipeline/edit/editor.h"
#include "pipeline/patch/selector.h"

namespace xylem::pipeline {

class DraftFinder : public Draft::Observer {
 public:
  /// Observes the draft while it lives.
  DraftFinder(Draft& draft, const PathSummary& summary, uint64_t most_nodes);
  DraftFinder(const DraftFinder&) = delete;
  DraftFinder& operator=(const DraftFinder&) = delete;
  ~DraftFinder() override { draft_.observe(nullptr); }

  /// In no order. Nothing if more than `most_nodes` of the draft would be unfolded.
  std::optional<std::vector<EditTarget>> find(const Selector& selector);

 private:
  using Node = Draft::Node;
  using Nodes = std::vector<Node*>;

  /// The nodes that pass a test, by the values of an operand.
  using ValueKey = std::pair<SelectorTest, std::optional<SelectorTest>>;
  struct ValueList {
    std::unordered_map<std::string, Nodes> by_value;
    Nodes unread;  // their values may be missing above
  };
  using ValueLists = std::map<ValueKey, ValueList>;

  /// Of one parent's children. Their ranks ascend.
  struct Listing {
    std::map<SelectorTest, Nodes> in_order;
    ValueLists values;
  };

  struct TooLarge {};

  void after_adding(Node& node) override;
  void before_removing(Node& node) override;
  void after_retagging(Node& element) override { note_change(element); }
  void note_change(Node& node);

  bool passes(const Node& node, const SelectorTest& test) const;
  void for_each_attribute(Node& element, const SelectorTest& test,
                          const std::function<void(std::string_view name, std::string_view value)>& visit);
  std::vector<std::string> values_of(Node& node, const std::optional<SelectorTest>& operand);
  void filter(Nodes& nodes, const SelectorPredicate& predicate);

  Nodes children_of(Node& parent);
  void add_subtree(Node& top, Nodes& nodes);
  Listing* listing_of(Node* parent);
  Nodes look_up(ValueLists& lists, const SelectorStep& step, const std::function<Nodes()>& all);
  Nodes first_choice(Node& parent, const SelectorStep& step);

  Draft& draft_;
  const PathSummary& summary_;
  uint64_t most_nodes_;
  std::unordered_map<const Node*, Listing> listings_;
  ValueLists anywhere_;  // of the whole document
  Nodes added_;          // subtrees that `anywhere_` has yet to learn of
};

}  // namespace xylem::pipeline
