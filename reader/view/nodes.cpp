#include "reader/view/nodes.h"

#include <algorithm>
#include <cassert>

#include "reader/view/member_table.h"
#include "reader/view/namespace_scope.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

using Pair = DocumentContext::Pair;

/// Up to this many, members are found by scanning the tag.
constexpr uint32_t kScannedMembers = 16;

/// It lies in bytes that the next read replaces.
MemberTable::RawAttribute raw_attribute(DocumentView& view, NodeRef node) {
  assert(node.is_attribute());
  std::optional<MemberTable::RawAttribute> found;
  if (const uint32_t number = node.member - NodeRef::kFirstAttribute; number < kScannedMembers) {
    for_each_attribute(view, node.token,
                       [&](NodeRef attribute, std::string_view name, std::string_view raw_value) {
                         if (attribute == node) found.emplace(name, raw_value);
                         return !found;
                       });
  } else if (const MemberTable& table = MemberTable::of(view, node.token); number < table.attributes.size()) {
    found = table.attributes[number];
  }
  view.corpus().store().require(found.has_value(), "an attribute is missing");
  return *found;
}

/// The prefix and the URI.
Pair namespace_at(DocumentView& view, NodeRef node) {
  assert(node.is_namespace());
  std::optional<std::vector<Pair>>& all = MemberTable::of(view, node.token).namespaces;
  if (!all) all = namespaces_in_scope(view, node.token);
  view.corpus().store().require(node.member <= all->size(), "a namespace is missing");
  return (*all)[node.member - NodeRef::kFirstNamespace];
}

std::string_view attribute_value(DocumentView& view, NodeRef node, std::string& scratch) {
  const std::string_view value = decode_attribute(raw_attribute(view, node).second, scratch);
  // A table may be dropped sooner than the next read.
  return node.member - NodeRef::kFirstAttribute < kScannedMembers ? value
                                                                  : std::string_view(scratch.assign(value));
}

std::string_view text_below(DocumentView& view, TokenIndex start, std::string& scratch, size_t enough) {
  const TokenIndex end = view.end_of(start);
  if (end == start + 2 && view.token(start + 1).kind == TokenKind::text) {
    return decode_text(view.markup(start + 1), scratch);
  }
  scratch.clear();
  std::string decoded;
  for (TokenIndex i = start + 1; i < end && scratch.size() <= enough; ++i) {
    if (view.token(i).kind != TokenKind::text) continue;
    view.corpus().check_text_size(scratch.size());
    scratch.append(decode_text(view.markup(i), decoded));
  }
  return scratch;
}

bool has_no_source(DocumentView& view, TokenIndex i) {
  return view.offset(Lane::bytes, i) == view.offset(Lane::bytes, i + 1);
}

}  // namespace

NodeKind kind_of(DocumentView& view, NodeRef node) {
  if (node.member != 0) return node.is_attribute() ? NodeKind::attribute : NodeKind::namespace_node;
  switch (view.token(node.token).kind) {
    case TokenKind::start: return node.token == 0 ? NodeKind::document : NodeKind::element;
    case TokenKind::comment: return NodeKind::comment;
    case TokenKind::instruction: return NodeKind::processing_instruction;
    default: return NodeKind::text;
  }
}

std::string name_of(DocumentView& view, NodeRef node) {
  if (node.is_attribute()) return std::string(raw_attribute(view, node).first);
  if (node.is_namespace()) return namespace_at(view, node).first;
  const Token token = view.token(node.token);
  if (token.kind == TokenKind::instruction) return std::string(markup_name(view.markup(node.token)));
  return token.kind == TokenKind::start ? std::string(view.corpus().summary().name(token.path))
                                        : std::string();
}

std::string namespace_uri_of(DocumentView& view, NodeRef node) {
  if (kind_of(view, node) == NodeKind::element) {
    return std::string(view.corpus().summary().uri(view.token(node.token).path));
  }
  const std::string prefix(node.is_attribute() ? prefix_of(name_of(view, node)) : "");
  if (prefix.empty()) return {};
  return prefix == "xml" ? std::string(kXmlNamespace)
                         : inherited_attribute(view, node.token, "xmlns:" + prefix).value_or("");
}

std::string_view string_value(DocumentView& view, NodeRef node, std::string& scratch, size_t enough) {
  if (node.is_attribute()) return attribute_value(view, node, scratch);
  if (node.is_namespace()) return scratch = namespace_at(view, node).second;
  switch (view.token(node.token).kind) {
    case TokenKind::start: return text_below(view, node.token, scratch, enough);
    case TokenKind::comment: return decode_comment(view.markup(node.token), scratch);
    case TokenKind::instruction: return decode_instruction(view.markup(node.token), scratch);
    default: return decode_text(view.markup(node.token), scratch);
  }
}

std::optional<std::string> attribute_of(DocumentView& view, TokenIndex element, std::string_view name) {
  if (!view.token(element).is_element()) return std::nullopt;
  std::string scratch;
  if (const MemberTable* table = view.member_table().get(); table != nullptr && table->element == element) {
    const auto found = table->raw_values.find(name);
    if (found == table->raw_values.end()) return std::nullopt;
    return std::string(decode_attribute(found->second, scratch));
  }
  for (AttributeScanner scanner(view.markup(element)); scanner.next();) {
    if (scanner.name() == name) return std::string(decode_attribute(scanner.raw_value(), scratch));
  }
  return std::nullopt;
}

std::optional<std::string> inherited_attribute(DocumentView& view, TokenIndex element,
                                               std::string_view name) {
  for (; element != 0; element = view.parent(element)) {
    if (std::optional<std::string> value = attribute_of(view, element, name)) return value;
  }
  const std::vector<Pair>& inherited = view.corpus().context(view).inherited;
  const auto found =
      std::find_if(inherited.rbegin(), inherited.rend(), [&](const Pair& p) { return p.first == name; });
  return found != inherited.rend() ? std::optional(found->second) : std::nullopt;
}

std::vector<Pair> declarations_in_scope(DocumentView& view, TokenIndex element) {
  NamespaceScope scope;
  for (; element != 0; element = view.parent(element)) {
    if (view.token(element).is_element()) scope.add_tag(view.markup(element));
  }
  return std::move(scope).declarations(view.corpus().context(view));
}

std::vector<Pair> namespaces_in_scope(DocumentView& view, TokenIndex element) {
  std::vector<Pair> namespaces = {{"xml", std::string(kXmlNamespace)}};
  for (auto& [name, uri] : declarations_in_scope(view, element)) {
    namespaces.emplace_back(name == "xmlns" ? "" : local_part_of(name), std::move(uri));
  }
  return namespaces;
}

ByteRange byte_range(DocumentView& view, TokenIndex node) {
  const TokenIndex last = view.last_of(node);
  while (view.token(node).from_entity && has_no_source(view, node)) --node;
  return {view.offset(Lane::bytes, node), view.offset(Lane::bytes, last + 1)};
}

}  // namespace xylem::reader
