// The part of Editor that turns new XML into tokens and steps, and puts them into the draft.
#include <fmt/core.h>

#include <algorithm>

#include "pipeline/analysis/stack_builder.h"
#include "pipeline/edit/editor.h"
#include "pipeline/source/parsing/edit_text.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

const std::string kSnippetName = "the new XML";

Label label_of(const Draft::Node& element) {
  Label label;
  for (const Draft::Node* node = &element; !node->is_document() && !node->parent->is_document();
       node = node->parent)
    label.push_back(node->step);
  std::ranges::reverse(label);
  return label;
}

std::vector<Draft::Address> elements_among(Draft& draft, TokenRange siblings) {
  std::vector<Draft::Address> elements;
  for (Draft::Address node = siblings.begin; node < siblings.end; node = draft.last_of(node) + 1) {
    if (draft.token(node).is_element()) elements.push_back(node);
  }
  return elements;
}

}  // namespace

std::string Editor::encoded(std::string_view utf8) const {
  return encode_content(utf8, context_, kSnippetName);
}

TokenRange Editor::parse(std::string_view source, const Node& parent, bool stored) {
  const Draft::Address begin = draft_.end();
  if (source.empty()) return {begin, begin};
  const formats::Warn quiet = [](const std::string&) {};
  const formats::Warn& warn =
      workspace_.resources().options.warn ? workspace_.resources().options.warn : quiet;
  const Fragments fragments =
      parse_content(source, context_, draft_.declarations_at(parent), kSnippetName, warn, stored, &doctype_);
  workspace_.types().use_dtd(context_.dtd);
  StackBuilder stack(workspace_.types());
  stack.read(fragments);
  stack.enter(parent.token.path);
  for (size_t i = 0; i < fragments.list.size(); ++i) {
    RawToken token = stack.next();
    const TokenKind kind = token.token.kind;
    if (token.token.path == PathId::document && (kind == TokenKind::text || kind == TokenKind::gap)) {
      if (kind == TokenKind::gap || !trim_space(token.markup()).empty() || token.token.from_entity)
        refuse("text cannot stand outside the root");
      token = {{PathId::document, TokenKind::gap}, token.source};
    }
    draft_.push(token);
  }
  return {begin, draft_.end()};
}

Editor::Node* Editor::node_before(Node& parent, Node* child) {
  return child != nullptr ? draft_.previous(*child) : draft_.last_child(parent);
}

void Editor::require_outside_entity(Node& parent, Node* child) {
  if (!draft_.token(child != nullptr ? child->first : parent.last).from_entity) return;
  const Node* before = node_before(parent, child);
  if (draft_.token(before != nullptr ? before->last : parent.first).from_entity) {
    refuse(
        "that place lies inside what an entity stands for; change the entity, or replace the element around "
        "it");
  }
}

ChildSteps& Editor::steps_of(const Node& parent) {
  const Label label = label_of(parent);
  return steps_.try_emplace(label, revision_, label).first->second;
}

/// Retires the elements of a place. With `for_elements`, the parent's next steps then lie there.
void Editor::make_way(const ChildRange& place, bool for_elements) {
  const auto element_from = [&](Node* node, const Node* stop) {
    while (node != stop && !node->token.is_element()) node = draft_.next(*node);
    return node != stop ? std::optional(node->step) : std::nullopt;
  };
  const auto element_before = [&](Node* end) {
    Node* node = node_before(place.parent, end);
    while (node != nullptr && !node->token.is_element()) node = draft_.previous(*node);
    return node != nullptr ? std::optional(node->step) : std::nullopt;
  };
  if (const std::optional<Step> first = element_from(place.first, place.stop))
    steps_of(place.parent).retire_steps({*first, element_before(place.stop).value_or(*first)});
  if (for_elements)
    steps_of(place.parent).go_between(element_before(place.first), element_from(place.stop, nullptr));
}

Editor::Labels Editor::assign_steps(const ChildRange& place, TokenRange content) {
  const std::vector<Draft::Address> elements = elements_among(draft_, content);
  const bool replaces_element = place.steps == ChildRange::Steps::first_keeps_label;
  if (place.parent.is_document() && elements.size() != (replaces_element ? 1 : 0))
    refuse(
        "a document has exactly one root; beside it there can be only comments and processing instructions");

  Labels labels;
  std::span<const Draft::Address> unlabelled = elements;
  if (replaces_element && !elements.empty()) {
    // The children of an element that keeps its label take steps after those that it had.
    Node& old = *place.first;
    const auto children = elements_among(draft_, {elements[0] + 1, draft_.last_of(elements[0])});
    make_way({old, draft_.first_child(old), nullptr}, !children.empty());
    for (const Draft::Address child : children) draft_.set_step(child, steps_of(old).before_next());
    draft_.set_step(elements[0], old.step);
    labels.push_back(to_string(label_of(old)));
    unlabelled = unlabelled.subspan(1);
  }
  if (place.parent.is_document()) return labels;

  make_way({place.parent, labels.empty() ? place.first : place.stop, place.stop}, !unlabelled.empty());
  Label label = label_of(place.parent);
  for (const Draft::Address element : unlabelled) {
    ChildSteps& steps = steps_of(place.parent);
    label.push_back(place.steps == ChildRange::Steps::before_next ? steps.before_next()
                                                                  : steps.after_previous());
    draft_.set_step(element, label.back());
    labels.push_back(to_string(label));
    label.pop_back();
  }
  if (labels.empty()) labels.push_back(to_string(label));
  return labels;
}

Editor::Labels Editor::rewrite(const ChildRange& place, std::string_view xml) {
  Node& parent = place.parent;
  require_outside_entity(parent, place.first);
  require_outside_entity(parent, place.stop);
  const TokenRange content = parse(encoded(xml), parent);
  Labels labels = assign_steps(place, content);
  if (content.begin < content.end && draft_.first_child(parent) == nullptr &&
      is_empty_tag(draft_.markup(parent.first))) {
    std::string tag = written_tag(parent.first);
    tag.erase(tag.size() - 2, 1);
    const TokenRange tags = parse(encoded(fmt::format("{}</{}>", tag, markup_name(tag))), *parent.parent);
    draft_.retag(parent, tags.begin, tags.end - 1);
  }
  note_seam(draft_.replace(parent, place.first, place.stop, content));
  seams_.erase(place.stop);
  note_seam(place.stop);
  return labels;
}

Editor::Labels Editor::retag(Node& element, const std::string& start_tag) {
  const std::string end_tag = is_empty_tag(start_tag) ? "" : fmt::format("</{}>", markup_name(start_tag));
  draft_.retag(element, parse(encoded(start_tag + end_tag), *element.parent).begin, element.last);
  return {to_string(label_of(element))};
}

/// A new name or namespace can change the path of everything below.
Editor::Labels Editor::reparse(Node& element, const std::string& start_tag, const std::string& end_tag) {
  join_texts_in(element);
  // The new tags are read alone first, as only the old content may need repairs.
  parse(encoded(start_tag + end_tag), *element.parent);
  std::string source = encoded(start_tag);
  draft_.for_each_token(element, [&](Draft::Address old) {
    if (old != element.first && old != element.last) source += draft_.at(old).source;
  });
  const TokenRange tokens = parse(source.append(encoded(end_tag)), *element.parent, true);

  Draft::Address added = tokens.begin;
  draft_.for_each_token(element, [&](Draft::Address old) {
    const RawToken after = draft_.at(std::min(added, tokens.end - 1));
    const RawToken& before = draft_.at(old);
    if (added == tokens.end || before.token.kind != after.token.kind ||
        (!before.token.is_tag() && before.aside != after.aside) ||
        (old == element.last && added + 1 != tokens.end)) {
      refuse("the element holds an external entity, which is not stored; change the file and index it again");
    }
    if (before.token.is_element()) draft_.set_step(added, before.step);
    if (same_content(before, after)) draft_.mark_unchanged(added, old);
    ++added;
  });
  draft_.renew(element, tokens.begin);
  return {to_string(label_of(element))};
}

}  // namespace xylem::pipeline
