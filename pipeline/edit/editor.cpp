// The verbs, each as a choice of place or of new tags. rewrite.cpp puts those into the draft.
#include "pipeline/edit/editor.h"

#include <fmt/core.h>

#include "formats/xml/names.h"
#include "pipeline/edit/tag_text.h"
#include "pipeline/source/parsing/edit_text.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

const ParseContext& load_context(DocumentView& view, ParseContexts& contexts) {
  std::shared_ptr<const ParseContext>& context = contexts[view.version().context];
  if (!context) context = restore_context(view.corpus().catalog().context(view.version().context, true));
  return *context;
}

std::string escaped(std::string_view text) {
  std::string xml;
  append_escaped_text(text, xml);
  return xml;
}

std::string attribute_name(const EditTarget& target) {
  return target.kind == NodeKind::attribute ? target.name : declaration_of(target.name);
}

}  // namespace

Editor::Editor(Workspace& workspace, const std::string& document, ParseContexts& contexts)
    : workspace_(workspace),
      document_(document),
      revision_(workspace, document),
      view_(revision_.present_view()),
      context_(load_context(view_, contexts)),
      draft_(view_, workspace.resources().spill_place) {}

EditTarget Editor::target(NodeRef node) {
  return {&draft_.locate(node.token), reader::kind_of(view_, node),
          node.member != 0 ? reader::name_of(view_, node) : ""};
}

void Editor::finish() {
  join_texts();
  if (draft_.is_changed()) revision_.is_edited = true;
  TokenBuffer tokens(workspace_.resources().spill_place);
  revision_.splice(draft_.splices(tokens), tokens);
}

void Editor::refuse(std::string_view problem) const {
  throw Error(ErrorCode::bad_input, fmt::format("{}: {}", document_, problem));
}

void Editor::require_element(Target target, std::string_view verb) const {
  if (target.kind != NodeKind::element)
    refuse(
        fmt::format("{} needs an element, but the target is of the kind {}", verb, to_string(target.kind)));
}

void Editor::require_name(std::string_view name) const {
  if (!formats::is_xml_name(name)) refuse(fmt::format("'{}' is not an XML name", name));
}

Editor::ChildRange Editor::range_of(Target target, std::string_view verb) {
  if (target.is_member() || target.kind == NodeKind::document)
    refuse(fmt::format("{} cannot take a target of the kind {}", verb, to_string(target.kind)));
  return {*target.node->parent, target.node, draft_.next(*target.node)};
}

std::string Editor::written_tag(Draft::Address tag) {
  if (draft_.token(tag).from_entity)
    refuse("the element comes out of an entity; change the entity, and index the file again");
  return decode_content(draft_.at(tag).source, context_);
}

Editor::Labels Editor::insert_before(Target target, std::string_view xml) {
  const ChildRange place = range_of(target, "insert-before");
  return rewrite({place.parent, place.first, place.first}, xml);
}

Editor::Labels Editor::insert_after(Target target, std::string_view xml) {
  const ChildRange place = range_of(target, "insert-after");
  return rewrite({place.parent, place.stop, place.stop, ChildRange::Steps::after_previous}, xml);
}

Editor::Labels Editor::prepend(Target target, std::string_view xml) {
  if (target.kind != NodeKind::document) require_element(target, "prepend");
  Node* first = draft_.first_child(*target.node);
  // Nothing may come before the XML declaration.
  while (target.kind == NodeKind::document && first->token.kind == TokenKind::gap)
    first = draft_.next(*first);
  return rewrite({*target.node, first, first, ChildRange::Steps::after_previous}, xml);
}

Editor::Labels Editor::append(Target target, std::string_view xml) {
  if (target.kind != NodeKind::document) require_element(target, "append");
  return rewrite({*target.node, nullptr, nullptr}, xml);
}

Editor::Labels Editor::replace(Target target, std::string_view xml) {
  if (target.is_member()) return set_text(target, xml);
  ChildRange place = range_of(target, "replace");
  if (target.kind == NodeKind::element) place.steps = ChildRange::Steps::first_keeps_label;
  return rewrite(place, xml);
}

Editor::Labels Editor::remove(Target target, bool space_before, bool space_after) {
  Node& node = *target.node;
  if (target.is_member()) {
    const std::string name = attribute_name(target);
    return change_attribute(node, name, without_attribute(written_tag(node.first), name));
  }
  if (node.is_document() || (node.token.is_element() && node.parent->is_document()))
    refuse("the root cannot be deleted; replace it, or remove the document with `xylem rm`");
  ChildRange place = range_of(target, "delete");
  if (space_before) place.first = draft_.previous(node);
  if (space_after) place.stop = draft_.next(*place.stop);
  return rewrite(place, "");
}

Editor::Labels Editor::set_text(Target target, std::string_view text) {
  if (target.is_member()) return set_attribute({target.node}, attribute_name(target), text);
  const ChildRange place = range_of(target, "set-text");
  Node& node = *target.node;
  switch (node.token.kind) {
    case TokenKind::start: return rewrite({node, draft_.first_child(node), nullptr}, escaped(text));
    case TokenKind::comment:
      if (text.find("--") != std::string_view::npos) refuse("a comment cannot hold --");
      return rewrite(place, fmt::format("<!--{}-->", text));
    case TokenKind::instruction:
      if (text.find("?>") != std::string_view::npos) refuse("a processing instruction cannot hold ?>");
      return rewrite(place, fmt::format("<?{} {}?>", markup_name(draft_.markup(node.first)), text));
    default: return rewrite(place, escaped(text));
  }
}

Editor::Labels Editor::set_attribute(Target target, std::string_view name, std::string_view value) {
  require_element(target, "set-attr");
  require_name(name);
  return change_attribute(*target.node, name, with_attribute(written_tag(target.node->first), name, value));
}

Editor::Labels Editor::change_attribute(Node& element, std::string_view name,
                                        const std::optional<std::string>& start_tag) {
  if (!start_tag)
    refuse(fmt::format("{} is not written in the element; it comes from the DTD or from an ancestor", name));
  if (!is_namespace_declaration(name)) return retag(element, *start_tag);
  return reparse(element, *start_tag, written_tag(element.last));
}

Editor::Labels Editor::rename(Target target, std::string_view name) {
  require_name(name);
  Node& node = *target.node;
  if (target.kind == NodeKind::attribute) {
    return change_attribute(node, is_namespace_declaration(name) ? name : target.name,
                            with_attribute_renamed(written_tag(node.first), target.name, name));
  }
  require_element(target, "rename");
  const std::string start_tag = written_tag(node.first);
  const std::string end_tag = written_tag(node.last);
  return reparse(node, with_name(start_tag, name), end_tag.empty() ? "" : with_name(end_tag, name));
}

}  // namespace xylem::pipeline
