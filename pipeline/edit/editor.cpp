// The verbs, each as a choice of place or of new tags. rewrite.cpp turns those into splices.
#include "pipeline/edit/editor.h"

#include <fmt/core.h>

#include "formats/xml/names.h"
#include "pipeline/edit/tag_text.h"
#include "pipeline/source/parsing/edit_text.h"
#include "reader/view/siblings.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

const ParseContext& load_context(DocumentView& view, std::shared_ptr<const ParseContext>& context) {
  if (!context) context = restore_context(view.corpus().catalog().context(view.version().context, true));
  return *context;
}

std::string escaped(std::string_view text) {
  std::string xml;
  append_escaped_text(text, xml);
  return xml;
}

}  // namespace

Editor::Editor(Workspace& workspace, const std::string& document,
               std::shared_ptr<const ParseContext>& context)
    : workspace_(workspace),
      document_(document),
      revision_(workspace, document),
      view_(revision_.present_view()),
      context_(load_context(view_, context)) {
  revision_.is_edited = true;
}

void Editor::refuse(std::string_view problem) const {
  throw Error(ErrorCode::bad_input, fmt::format("{}: {}", document_, problem));
}

void Editor::require_element(NodeRef target, std::string_view verb) const {
  const NodeKind kind = reader::kind_of(view_, target);
  if (kind != NodeKind::element)
    refuse(fmt::format("{} needs an element, but the target is of the kind {}", verb, to_string(kind)));
}

void Editor::require_name(std::string_view name) const {
  if (!formats::is_xml_name(name)) refuse(fmt::format("'{}' is not an XML name", name));
}

Editor::ChildRange Editor::range_of(NodeRef target, std::string_view verb) const {
  if (target.member != 0 || target.token == 0) {
    refuse(fmt::format("{} cannot take a target of the kind {}", verb,
                       to_string(reader::kind_of(view_, target))));
  }
  return {view_.parent(target.token),
          {target.token, view_.last_of(target.token) + 1},
          ChildRange::Steps::before_next};
}

std::string Editor::attribute_name(NodeRef target) const {
  const std::string name = reader::name_of(view_, target);
  return target.is_attribute() ? name : declaration_of(name);
}

std::string Editor::written_tag(TokenIndex token) const {
  if (view_.token(token).from_entity)
    refuse("the element comes out of an entity; change the entity, and index the file again");
  return decode_content(view_.source(token), context_);
}

std::string Editor::label_text(TokenIndex element) const {
  return to_string(reader::label_of(view_, element));
}

Editor::Labels Editor::insert_before(NodeRef target, std::string_view xml) {
  ChildRange place = range_of(target, "insert-before");
  place.range.end = place.range.begin;
  return rewrite(place, xml);
}

Editor::Labels Editor::insert_after(NodeRef target, std::string_view xml) {
  const ChildRange place = range_of(target, "insert-after");
  return rewrite({place.parent, {place.range.end, place.range.end}, ChildRange::Steps::after_previous}, xml);
}

Editor::Labels Editor::prepend(NodeRef target, std::string_view xml) {
  // Nothing may come before the XML declaration.
  if (target == NodeRef{}) return insert_before({view_.first_child(0)}, xml);
  require_element(target, "prepend");
  return rewrite({target.token, {target.token + 1, target.token + 1}, ChildRange::Steps::after_previous},
                 xml);
}

Editor::Labels Editor::append(NodeRef target, std::string_view xml) {
  if (target != NodeRef{}) require_element(target, "append");
  const TokenIndex end = view_.end_of(target.token);
  return rewrite({target.token, {end, end}, ChildRange::Steps::before_next}, xml);
}

Editor::Labels Editor::replace(NodeRef target, std::string_view xml) {
  if (target.member != 0) return set_text(target, xml);
  ChildRange place = range_of(target, "replace");
  if (view_.token(target.token).is_element()) place.steps = ChildRange::Steps::first_keeps_label;
  return rewrite(place, xml);
}

Editor::Labels Editor::remove(NodeRef target, bool space_before, bool space_after) {
  if (target.member != 0) {
    const std::string name = attribute_name(target);
    return change_attribute(target.token, name, without_attribute(written_tag(target.token), name));
  }
  if (target.token == 0 || target.token == view_.root()) {
    refuse("the root cannot be deleted; replace it, or remove the document with `xylem rm`");
  }
  ChildRange place = range_of(target, "delete");
  if (space_before) --place.range.begin;
  if (space_after) ++place.range.end;
  return rewrite(place, "");
}

Editor::Labels Editor::set_text(NodeRef target, std::string_view text) {
  if (target.member != 0) return set_attribute({target.token}, attribute_name(target), text);
  const ChildRange place = range_of(target, "set-text");
  switch (view_.token(target.token).kind) {
    case TokenKind::start:
      return rewrite({target.token, {place.range.begin + 1, place.range.end - 1}, place.steps},
                     escaped(text));
    case TokenKind::comment:
      if (text.find("--") != std::string_view::npos) refuse("a comment cannot hold --");
      return rewrite(place, fmt::format("<!--{}-->", text));
    case TokenKind::instruction:
      if (text.find("?>") != std::string_view::npos) refuse("a processing instruction cannot hold ?>");
      return rewrite(place, fmt::format("<?{} {}?>", reader::name_of(view_, target), text));
    default: return rewrite(place, escaped(text));
  }
}

Editor::Labels Editor::set_attribute(NodeRef target, std::string_view name, std::string_view value) {
  require_element(target, "set-attr");
  require_name(name);
  return change_attribute(target.token, name, with_attribute(written_tag(target.token), name, value));
}

Editor::Labels Editor::change_attribute(TokenIndex element, std::string_view name,
                                        const std::optional<std::string>& start_tag) {
  if (!start_tag)
    refuse(fmt::format("{} is not written in the element; it comes from the DTD or from an ancestor", name));
  if (!is_namespace_declaration(name)) return retag(element, *start_tag);
  return reparse(element, *start_tag, written_tag(view_.end_of(element)));
}

Editor::Labels Editor::rename(NodeRef target, std::string_view name) {
  require_name(name);
  const std::string start_tag =
      target.is_attribute() || view_.token(target.token).is_element() ? written_tag(target.token) : "";
  if (target.is_attribute()) {
    const std::string old_name = attribute_name(target);
    return change_attribute(target.token, is_namespace_declaration(name) ? name : old_name,
                            with_attribute_renamed(start_tag, old_name, name));
  }
  require_element(target, "rename");
  const std::string end_tag = written_tag(view_.end_of(target.token));
  return reparse(target.token, with_name(start_tag, name), end_tag.empty() ? "" : with_name(end_tag, name));
}

}  // namespace xylem::pipeline
