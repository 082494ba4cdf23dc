// Edits of nodes, in terms of XML. What is inserted is parsed in the document's context and stored in its
// encoding; no byte outside the change is touched. The edits gather in a draft, where each sees those before.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "pipeline/edit/child_steps.h"
#include "pipeline/edit/draft.h"
#include "pipeline/source/parsing/edit_text.h"
#include "reader/view/nodes.h"

namespace xylem::pipeline {

using reader::NodeRef;

/// The contexts that were read so far. Reading one may mean parsing a DTD.
using ParseContexts = std::unordered_map<BlobId, std::shared_ptr<const ParseContext>>;

/// A node of a draft, or an attribute or a namespace of one.
struct EditTarget {
  Draft::Node* node = nullptr;
  NodeKind kind = NodeKind::element;
  std::string name;  ///< an attribute's, as written; a namespace's prefix

  bool is_member() const { return kind == NodeKind::attribute || kind == NodeKind::namespace_node; }
};

/// Each verb returns the labels of the elements that it inserted, or else of the one that it changed. After
/// one has thrown, the editor is of no more use.
class Editor {
 public:
  using Labels = std::vector<std::string>;
  using Target = const EditTarget&;

  Editor(Workspace& workspace, const std::string& document, ParseContexts& contexts);

  /// The version that it began with.
  DocumentView& view() const { return view_; }
  Draft& draft() { return draft_; }

  /// For a node of `view()`. REQUIRES: the draft is not changed yet.
  EditTarget target(NodeRef node);

  Labels insert_before(Target target, std::string_view xml);
  Labels insert_after(Target target, std::string_view xml);
  Labels prepend(Target target, std::string_view xml);
  Labels append(Target target, std::string_view xml);
  Labels replace(Target target, std::string_view xml);

  /// The flags also remove a neighbour. REQUIRES: that is a text node.
  Labels remove(Target target, bool space_before = false, bool space_after = false);

  Labels set_text(Target target, std::string_view text);
  Labels set_attribute(Target target, std::string_view name, std::string_view value);
  Labels rename(Target target, std::string_view name);

  /// Makes one node of texts that edits have put side by side. Until then each can still be a target.
  void join_texts() { join_texts_in(draft_.document()); }

  /// Writes all edits as one delta, and ends the editor.
  void finish();

 private:
  using Node = Draft::Node;

  /// The children of `parent` from `first` up to `stop`, where null is the end, and how the elements that go
  /// in their place get their steps.
  struct ChildRange {
    enum class Steps { before_next, after_previous, first_keeps_label };

    Node& parent;
    Node* first;
    Node* stop;
    Steps steps = Steps::before_next;
  };

  // editor.cpp
  [[noreturn]] void refuse(std::string_view problem) const;
  void require_element(Target target, std::string_view verb) const;
  void require_name(std::string_view name) const;
  ChildRange range_of(Target target, std::string_view verb);
  std::string written_tag(Draft::Address tag);
  Labels change_attribute(Node& element, std::string_view name, const std::optional<std::string>& start_tag);

  // rewrite.cpp
  std::string encoded(std::string_view utf8) const;
  /// `stored` is as for `parse_content`.
  TokenRange parse(std::string_view source, const Node& parent, bool stored = false);
  Node* node_before(Node& parent, Node* child);
  void require_outside_entity(Node& parent, Node* child);
  ChildSteps& steps_of(const Node& parent);
  void make_way(const ChildRange& place, bool for_elements);
  Labels assign_steps(const ChildRange& place, TokenRange content);
  Labels rewrite(const ChildRange& place, std::string_view xml);
  Labels retag(Node& element, const std::string& start_tag);
  Labels reparse(Node& element, const std::string& start_tag, const std::string& end_tag);

  // join_texts.cpp
  void note_seam(Node* node);
  void join_texts_in(const Node& top);

  Workspace& workspace_;
  std::string document_;
  Revision revision_;
  DocumentView& view_;
  const ParseContext& context_;
  std::shared_ptr<const Doctype> doctype_;
  Draft draft_;
  std::map<indexfmt::Label, ChildSteps> steps_;  // the catalog does not show yet what these have retired
  std::unordered_set<Node*> seams_;              // texts that an edit has put next to the text before them
};

}  // namespace xylem::pipeline
