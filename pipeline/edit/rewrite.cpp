// The half of Editor that turns new XML into tokens, steps and splices.
#include <fmt/core.h>

#include <array>

#include "pipeline/analysis/stack_builder.h"
#include "pipeline/edit/child_steps.h"
#include "pipeline/edit/editor.h"
#include "pipeline/source/parsing/edit_text.h"
#include "reader/view/siblings.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

const std::string kSnippetName = "the new XML";

bool is_characters(Token token) { return token.kind == TokenKind::text || token.kind == TokenKind::gap; }

/// Calls `visit` with the start of each element on the level of token `first`, from there on
/// until the element around them ends.
template <class Visit>
void for_each_sibling(const TokenBuffer& tokens, uint64_t first, Visit visit) {
  int64_t depth = 0;
  for (uint64_t i = first; i < tokens.size() && depth >= 0; ++i) {
    if (tokens.token(i).kind == TokenKind::end) --depth;
    if (tokens.token(i).kind == TokenKind::start && depth++ == 0) visit(i);
  }
}

/// Appends tokens, and joins neighbouring text into one, since a text node is one token.
class TextJoiner {
 public:
  /// `separator` is an empty CDATA section in the document's encoding.
  TextJoiner(TokenBuffer& out, std::string separator) : out_(out), separator_(std::move(separator)) {}

  void push(const RawToken& token) {
    if (!is_characters(token.token) || token.token.path == PathId::document) {
      finish();
      return out_.push_back(token);
    }
    const std::string_view markup = token.token.kind == TokenKind::text ? token.markup() : "";
    if (!held_) held_ = token.token;
    // Side by side, these would read as the end of a CDATA section, or as one line end.
    const auto meet = [&](std::string_view left, std::string_view right) {
      return markup_.ends_with(left) && markup.starts_with(right);
    };
    if (meet("]]", ">") || meet("]", "]>") || meet("\r", "\n")) {
      source_ += separator_;
      markup_ += "<![CDATA[]]>";
    }
    source_ += token.source;
    markup_ += markup;
    held_->from_entity |= token.token.from_entity;
  }

  void finish() {
    if (!held_) return;
    held_->kind = markup_.empty() ? TokenKind::gap : TokenKind::text;
    out_.push_back({*held_, source_, markup_ == source_ ? std::string_view() : markup_});
    held_.reset();
    source_.clear();
    markup_.clear();
  }

 private:
  TokenBuffer& out_;
  std::string separator_;
  std::optional<Token> held_;
  std::string source_;
  std::string markup_;
};

}  // namespace

std::string Editor::encoded(std::string_view utf8) const {
  return encode_content(utf8, context_, kSnippetName);
}

void Editor::parse(std::string_view source, TokenIndex parent, TokenBuffer& out, bool stored) const {
  const formats::Warn quiet = [](const std::string&) {};
  const formats::Warn& warn =
      workspace_.resources().options.warn ? workspace_.resources().options.warn : quiet;
  const Fragments fragments = parse_content(source, context_, reader::declarations_in_scope(view_, parent),
                                            kSnippetName, warn, stored);
  workspace_.types().use_dtd(context_.dtd);
  StackBuilder stack(workspace_.types());
  stack.read(fragments);
  stack.enter(view_.token(parent).path);
  for (size_t i = 0; i < fragments.list.size(); ++i) {
    RawToken token = stack.next();
    if (token.token.path == PathId::document && is_characters(token.token)) {
      if (token.token.kind == TokenKind::gap || !trim_space(token.markup()).empty() ||
          token.token.from_entity) {
        refuse("text cannot stand outside the root");
      }
      token = {{PathId::document, TokenKind::gap}, token.source};
    }
    out.push_back(token);
  }
}

void Editor::require_outside_entity(TokenIndex boundary) const {
  if (view_.token(boundary - 1).from_entity && view_.token(boundary).from_entity) {
    refuse(
        "that place lies inside what an entity stands for; change the entity, or replace the element around "
        "it");
  }
}

void Editor::check_top_level(const ChildRange& place, TokenBuffer& content) const {
  uint64_t elements = 0;
  for_each_sibling(content, 0, [&](uint64_t) { ++elements; });
  if (elements != (place.steps == ChildRange::Steps::first_keeps_label ? 1 : 0)) {
    refuse(
        "a document has exactly one root; beside it there can be only comments and processing instructions");
  }
}

/// The children of an element that keeps its label take steps after those that it had.
void Editor::continue_children(TokenIndex old_element, TokenBuffer& content, uint64_t element) {
  ChildSteps steps(revision_, old_element);
  steps.retire_all();
  for_each_sibling(content, element + 1,
                   [&](uint64_t child) { content.set_step(child, steps.before_next()); });
}

Editor::Labels Editor::assign_steps(const ChildRange& place, TokenBuffer& content) {
  std::vector<uint64_t> elements;
  for_each_sibling(content, 0, [&](uint64_t element) { elements.push_back(element); });
  const bool keeps_label = place.steps == ChildRange::Steps::first_keeps_label && !elements.empty();
  ChildSteps steps(revision_, place.parent);
  steps.retire({keeps_label ? place.range.end : place.range.begin, place.range.end});

  Labels labels;
  Label label = steps.parent_label();
  for (const uint64_t element : elements) {
    if (keeps_label && labels.empty()) {
      label.push_back(view_.step(place.range.begin));
      continue_children(place.range.begin, content, element);
    } else {
      label.push_back(place.steps == ChildRange::Steps::before_next ? steps.before_next()
                                                                    : steps.after_previous());
    }
    content.set_step(element, label.back());
    labels.push_back(place.parent == 0 ? "/" : to_string(label));
    label.pop_back();
  }
  if (labels.empty() && place.parent != 0) labels.push_back(to_string(label));
  return labels;
}

/// Widens the place by the text that the content joins, or by an empty tag that has to be opened.
Splice Editor::fit_in(const ChildRange& place, TokenBuffer& content, TokenBuffer& out) const {
  auto [begin, end] = place.range;
  ViewTokens old(view_);
  const bool has_content = content.size() > 0;
  if (has_content && place.parent != 0 && begin == place.parent + 1 && end == begin &&
      is_empty_tag(view_.markup(place.parent))) {
    std::string tag = written_tag(place.parent);
    tag.erase(tag.size() - 2, 1);
    TokenBuffer tags(workspace_.resources().spill_place);
    parse(encoded(fmt::format("{}</{}>", tag, markup_name(tag))), view_.parent(place.parent), tags);
    tags.set_step(0, view_.step(place.parent));
    out.push_back(tags.at(0));
    for (uint64_t i = 0; i < content.size(); ++i) out.push_back(content.at(i));
    out.push_back(tags.at(1));
    return {begin - 1, end + 1, 0, out.size()};
  }
  const bool text_before = place.parent != 0 && is_characters(view_.token(begin - 1));
  const bool text_after = place.parent != 0 && is_characters(view_.token(end));
  const bool joins_before = text_before && (has_content ? is_characters(content.token(0)) : text_after);
  const bool joins_after =
      text_after && (has_content ? is_characters(content.token(content.size() - 1)) : text_before);
  TextJoiner joiner(out, encoded("<![CDATA[]]>"));
  if (joins_before) joiner.push(old.at(--begin));
  for (uint64_t i = 0; i < content.size(); ++i) joiner.push(content.at(i));
  if (joins_after) joiner.push(old.at(end++));
  joiner.finish();
  return {begin, end, 0, out.size()};
}

Editor::Labels Editor::rewrite(const ChildRange& place, std::string_view xml) {
  require_outside_entity(place.range.begin);
  require_outside_entity(place.range.end);
  TokenBuffer content(workspace_.resources().spill_place);
  parse(encoded(xml), place.parent, content);
  if (place.parent == 0) check_top_level(place, content);
  Labels labels = assign_steps(place, content);
  TokenBuffer tokens(workspace_.resources().spill_place);
  const Splice splice = fit_in(place, content, tokens);
  revision_.splice(std::array{splice}, tokens);
  return labels;
}

Editor::Labels Editor::retag(TokenIndex element, const std::string& start_tag) {
  TokenBuffer tokens(workspace_.resources().spill_place);
  const std::string end_tag = is_empty_tag(start_tag) ? "" : fmt::format("</{}>", markup_name(start_tag));
  parse(encoded(start_tag + end_tag), view_.parent(element), tokens);
  tokens.set_step(0, view_.step(element));
  Labels labels{label_text(element)};
  revision_.splice(std::array{Splice{element, element + 1, 0, 1}}, tokens);
  return labels;
}

/// A new name or namespace can change the path of everything below.
Editor::Labels Editor::reparse(TokenIndex element, const std::string& start_tag, const std::string& end_tag) {
  const TokenIndex end = view_.end_of(element);
  std::string source = encoded(start_tag);
  view_.stream_bytes(view_.offset(Lane::bytes, element + 1), view_.offset(Lane::bytes, end),
                     [&](std::string_view bytes) { source.append(bytes); });
  TokenBuffer tokens(workspace_.resources().spill_place);
  // The new tags are read alone first, as only the old content may need repairs.
  parse(encoded(start_tag + end_tag), view_.parent(element), tokens);
  tokens.clear();
  parse(source.append(encoded(end_tag)), view_.parent(element), tokens, true);

  ViewTokens old(view_);
  std::vector<Splice> splices;
  for (uint64_t i = 0; i < tokens.size(); ++i) {
    const RawToken& before = old.at(std::min(element + i, end));
    const bool same_text = i == 0 || before.token.is_tag() || before.aside == tokens.at(i).aside;
    if (tokens.size() != end + 1 - element || before.token.kind != tokens.token(i).kind || !same_text) {
      refuse("the element holds an external entity, which is not stored; change the file and index it again");
    }
    if (before.token.is_element()) tokens.set_step(i, before.step);
    if (same_content(before, tokens.at(i))) continue;
    if (splices.empty() || splices.back().last != i) splices.push_back({element + i, element + i, i, i});
    ++splices.back().end;
    ++splices.back().last;
  }
  Labels labels{label_text(element)};
  revision_.splice(splices, tokens);
  return labels;
}

}  // namespace xylem::pipeline
