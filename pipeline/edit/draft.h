// A stored document while it is being edited: a tree in memory, in which any number of changes gather before
// they are written as one delta.
//
// The tree holds no bytes. Its nodes point to tokens, which are those of the stored version or new ones. It
// is unfolded only where somebody looks: an element's content is at first one range of tokens, and siblings
// that nobody has visited stay together. So an edit costs what it touches, in a document of any size.
#pragma once

#include <deque>
#include <functional>
#include <string_view>
#include <vector>

#include "pipeline/edit/splicer.h"

namespace xylem::pipeline {

class Draft {
 public:
  /// The stored version's tokens have their own numbers, and the new ones follow them.
  using Address = uint64_t;

  /// A gap is a node here too. Nodes live as long as the draft, also those that were removed.
  class Node {
   public:
    Token token;
    Address first = 0;  ///< the start tag, or the only token
    Address last = 0;
    Node* parent = nullptr;
    indexfmt::Step step;
    uint64_t rank = 0;  ///< for the observer's use

    bool is_document() const { return parent == nullptr; }

    /// Whether it is still in the document.
    bool is_attached() const;

   private:
    friend class Draft;

    Node* previous_ = nullptr;
    Node* next_ = nullptr;
    Node* first_child_ = nullptr;
    Node* last_child_ = nullptr;
    TokenRange folded_content_;  // while this is not empty, it stands for the children
    bool is_folded_ = false;     // it stands for all siblings from `first` to `last`
    bool is_removed_ = false;
  };

  /// Learns of each change, so that it can keep lists of nodes true.
  class Observer {
   public:
    virtual ~Observer() = default;
    virtual void after_adding(Node& node) = 0;
    virtual void before_removing(Node& node) = 0;
    virtual void after_retagging(Node& element) = 0;
  };

  /// Both must outlive it.
  Draft(DocumentView& view, const SpillPlace& place);

  void observe(Observer* observer) { observer_ = observer; }
  bool is_changed() const { return is_changed_; }
  size_t unfolded_nodes() const { return nodes_.size(); }

  Node& document() { return nodes_.front(); }

  /// The node of a stored token. Cheapest in document order. REQUIRES: nothing is changed yet.
  Node& locate(TokenIndex token);

  /// These give null where there is none.
  Node* first_child(Node& parent);
  Node* last_child(Node& parent);
  Node* next(Node& node) { return unfold_first(node.next_); }
  Node* previous(Node& node) { return unfold_last(node.previous_); }

  /// A result is valid until the next call; the bytes of a new token until the next `push`.
  Token token(Address address) {
    return is_stored(address) ? view_.token(address) : added_.token(address - base_);
  }
  const RawToken& at(Address address) {
    return is_stored(address) ? stored_.at(address) : added_.at(address - base_);
  }
  std::string_view markup(Address address) {
    return is_stored(address) ? view_.markup(address) : at(address).markup();
  }
  Address last_of(Address node) { return is_stored(node) ? view_.last_of(node) : links_[node - base_].last; }

  /// Visits the tokens that a node has now, in order. `visit` must not change the tree.
  void for_each_token(Node& node, const std::function<void(Address)>& visit);

  /// The namespace declarations that hold at a node, as reader::NamespaceScope gives them.
  std::vector<indexfmt::DocumentContext::Pair> declarations_at(const Node& node);

  /// Adds a token that is in no node yet, at the address `end()`. Tags must balance before the tree changes.
  void push(const RawToken& token);
  Address end() const { return base_ + added_.size(); }
  void set_step(Address added, const indexfmt::Step& step) { added_.set_step(added - base_, step); }

  /// Says that a new token equals the one that it will replace, so that a stored one can stay.
  void mark_unchanged(Address added, Address old);

  /// Removes the children from `first` up to `stop`, which is null for the end, and puts new nodes there.
  /// Returns the first of them, or `stop`.
  Node* replace(Node& parent, Node* first, Node* stop, TokenRange added);

  /// Gives an element other tags, and leaves its children. REQUIRES: they have the same path.
  void retag(Node& element, Address start, Address end);

  /// Makes a node the one that begins at a new token. Its children are removed.
  void renew(Node& node, Address first);

  /// The changes as splices of the stored version. Their tokens go to `tokens`.
  std::vector<Splice> splices(TokenBuffer& tokens);

 private:
  struct Link {
    Address last;    // of the node that the token begins
    Address origin;  // the stored token that it equals, or kNoToken
  };

  bool is_stored(Address address) const { return address < base_; }
  void become(Node& node, Address first);
  Node& link(Node& parent, Node* before);
  void link_folded(Node& parent, Node* before, TokenRange siblings);
  void unfold_content(Node& parent);
  Node* unfold(Node& folded, Address first);
  Node* unfold_first(Node* node);
  Node* unfold_last(Node* node);

  template <class Visit>
  void for_each_range(Node& top, Visit visit);

  DocumentView& view_;
  ViewTokens stored_;
  Address base_;
  TokenBuffer added_;
  SpillArray<Link> links_;  // one for each added token; an end's `last` is its start
  std::vector<Address> open_;
  std::deque<Node> nodes_;
  Observer* observer_ = nullptr;
  bool is_changed_ = false;
};

}  // namespace xylem::pipeline
