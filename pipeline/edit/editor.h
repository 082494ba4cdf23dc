// Edits of one node, in terms of XML. What is inserted is parsed in the document's context and stored in its
// encoding; no byte outside the change is touched.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/edit/revision.h"
#include "pipeline/source/fragment.h"
#include "reader/view/nodes.h"

namespace xylem::pipeline {

using reader::NodeRef;

/// Makes one change: after any of its verbs, make another editor. Each returns the labels of the elements
/// that it inserted, or else of the one that it changed.
class Editor {
 public:
  using Labels = std::vector<std::string>;

  /// `context` is the document's; it is read into the caller's variable if that is null.
  Editor(Workspace& workspace, const std::string& document, std::shared_ptr<const ParseContext>& context);

  DocumentView& view() const { return view_; }

  Labels insert_before(NodeRef target, std::string_view xml);
  Labels insert_after(NodeRef target, std::string_view xml);
  Labels prepend(NodeRef target, std::string_view xml);
  Labels append(NodeRef target, std::string_view xml);
  Labels replace(NodeRef target, std::string_view xml);

  /// The flags also remove a neighbour. REQUIRES: that is a text node.
  Labels remove(NodeRef target, bool space_before = false, bool space_after = false);

  Labels set_text(NodeRef target, std::string_view text);
  Labels set_attribute(NodeRef target, std::string_view name, std::string_view value);
  Labels rename(NodeRef target, std::string_view name);

 private:
  /// Children of `parent`, or a place between two, and how the elements that go there get their steps.
  struct ChildRange {
    enum class Steps { before_next, after_previous, first_keeps_label };

    TokenIndex parent;
    TokenRange range;
    Steps steps;
  };

  [[noreturn]] void refuse(std::string_view problem) const;
  void require_element(NodeRef target, std::string_view verb) const;
  void require_name(std::string_view name) const;
  void require_outside_entity(TokenIndex boundary) const;
  ChildRange range_of(NodeRef target, std::string_view verb) const;
  std::string attribute_name(NodeRef target) const;
  std::string written_tag(TokenIndex token) const;
  std::string encoded(std::string_view utf8) const;
  std::string label_text(TokenIndex element) const;

  /// `stored` is as for `parse_content`.
  void parse(std::string_view source, TokenIndex parent, TokenBuffer& out, bool stored = false) const;
  void check_top_level(const ChildRange& place, TokenBuffer& content) const;
  Labels assign_steps(const ChildRange& place, TokenBuffer& content);
  void continue_children(TokenIndex old_element, TokenBuffer& content, uint64_t element);
  Splice fit_in(const ChildRange& place, TokenBuffer& content, TokenBuffer& out) const;
  Labels rewrite(const ChildRange& place, std::string_view xml);

  Labels retag(TokenIndex element, const std::string& start_tag);
  Labels reparse(TokenIndex element, const std::string& start_tag, const std::string& end_tag);
  Labels change_attribute(TokenIndex element, std::string_view name,
                          const std::optional<std::string>& start_tag);

  Workspace& workspace_;
  std::string document_;
  Revision revision_;
  DocumentView& view_;
  const ParseContext& context_;
};

}  // namespace xylem::pipeline
