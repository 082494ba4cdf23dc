// XPath's data model over a view: kinds, names, attributes, namespaces and string values.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/markup.h"
#include "reader/view/corpus.h"
#include "xylem/node.h"

namespace xylem::reader {

inline constexpr std::string_view kXmlNamespace = "http://www.w3.org/XML/1998/namespace";

/// A node of one view. These sort in document order.
struct NodeRef {
  static constexpr uint32_t kFirstNamespace = 1;
  static constexpr uint32_t kFirstAttribute = uint32_t{1} << 31;

  TokenIndex token = 0;
  /// 0 for the token's own node; else a place in `namespaces_in_scope` or `for_each_attribute` of that
  /// element, plus the constant above.
  uint32_t member = 0;

  bool is_attribute() const { return member >= kFirstAttribute; }
  bool is_namespace() const { return member != 0 && !is_attribute(); }
  auto operator<=>(const NodeRef&) const = default;
};

NodeKind kind_of(DocumentView& view, NodeRef node);

/// As written; a processing instruction's target; a namespace's prefix; else empty.
std::string name_of(DocumentView& view, NodeRef node);
std::string namespace_uri_of(DocumentView& view, NodeRef node);

/// XPath's string value. Where it can, this returns a slice of the source and copies nothing, so the result
/// is valid only until the next read of bytes or use of `scratch`. It may stop once it has more than `enough`
/// bytes.
std::string_view string_value(DocumentView& view, NodeRef node, std::string& scratch,
                              size_t enough = SIZE_MAX);

/// Calls `visit(node, name, raw_value)` for the attributes in order, namespace declarations aside, until it
/// returns false. `visit` must not read bytes. decode_attribute gives the value.
template <class Visit>
void for_each_attribute(DocumentView& view, TokenIndex element, Visit visit) {
  if (!view.token(element).is_element()) return;
  NodeRef node{element, NodeRef::kFirstAttribute};
  for (indexfmt::AttributeScanner scanner(view.markup(element)); scanner.next();) {
    if (indexfmt::is_namespace_declaration(scanner.name())) continue;
    if (!visit(node, scanner.name(), scanner.raw_value())) return;
    ++node.member;
  }
}

/// `name` is as written.
std::optional<std::string> attribute_of(DocumentView& view, TokenIndex element, std::string_view name);

/// The value of `xml:lang`, `xml:base` or a namespace declaration on the nearest element that has it, from
/// `element` up, or else what the record inherited.
std::optional<std::string> inherited_attribute(DocumentView& view, TokenIndex element, std::string_view name);

/// As (xmlns or xmlns:p, URI), outermost first. Overridden and undeclared ones are left out, and so is `xml`.
std::vector<indexfmt::DocumentContext::Pair> declarations_in_scope(DocumentView& view, TokenIndex element);

/// As (prefix, URI): `xml`, and then the same.
std::vector<indexfmt::DocumentContext::Pair> namespaces_in_scope(DocumentView& view, TokenIndex element);

struct ByteRange {
  uint64_t begin = 0;
  uint64_t end = 0;
};

/// The bytes of a token's node in the document. For what came out of an entity, those of the reference.
ByteRange byte_range(DocumentView& view, TokenIndex node);

}  // namespace xylem::reader
