#include "reader/view/serialize.h"

#include <unordered_set>
#include <utility>

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr size_t kChunkBytes = size_t{64} << 10;

void append_attribute(std::string_view name, std::string_view value, std::string& out) {
  out.append(name).append("=\"");
  append_escaped_attribute(value, out);
  out.push_back('"');
}

/// What must be added to an element's start tag for it to mean the same on its own.
std::string missing_attributes(DocumentView& view, TokenIndex element) {
  std::vector<DocumentContext::Pair> needed = declarations_in_scope(view, element);
  if (view.level(element) == 1) {
    for (const DocumentContext::Pair& pair : view.corpus().context(view).inherited) {
      if (!is_namespace_declaration(pair.first)) needed.push_back(pair);
    }
  }
  std::unordered_set<std::string_view> own;
  if (!needed.empty()) {
    for (AttributeScanner scanner(view.markup(element)); scanner.next();) own.insert(scanner.name());
  }
  std::string missing;
  for (const auto& [name, value] : needed) {
    if (!own.contains(name)) append_attribute(name, value, missing.append(1, ' '));
  }
  return missing;
}

void write_subtree(DocumentView& view, TokenIndex node, Inherited inherited, const ByteSink& sink) {
  const PathSummary& summary = view.corpus().summary();
  const bool complete = inherited == Inherited::everything && view.token(node).is_element();
  const std::string missing = complete ? missing_attributes(view, node) : std::string();
  std::string out;
  bool closed_already = false;
  for (TokenIndex i = node, last = view.last_of(node); i <= last; ++i) {
    const Token token = view.token(i);
    if (token.kind == TokenKind::end) {
      if (!std::exchange(closed_already, false))
        out.append("</").append(summary.name(token.path)).push_back('>');
    } else if (token.kind != TokenKind::gap) {
      const std::string_view markup = view.markup(i);
      closed_already = token.kind == TokenKind::start && is_empty_tag(markup);
      out.append(markup);
      if (i == node && !missing.empty() && !markup.empty())
        out.insert(1 + markup_name(markup).size(), missing);
    }
    if (out.size() >= kChunkBytes) sink(std::exchange(out, {}));
  }
  sink(out);
}

}  // namespace

void write_xml(DocumentView& view, NodeRef node, Inherited inherited, const ByteSink& sink) {
  if (node.member != 0) {
    const std::string name = name_of(view, node);
    std::string scratch;
    std::string out;
    append_attribute(node.is_attribute() ? name
                     : name.empty()      ? "xmlns"
                                         : "xmlns:" + name,
                     string_value(view, node, scratch), out);
    return sink(out);
  }
  if (node.token != 0) return write_subtree(view, node.token, inherited, sink);
  for (TokenIndex child = view.first_child(0); child != kNoToken;) {
    write_subtree(view, child, inherited, sink);
    child = view.next_sibling(child);
    if (child != kNoToken) sink("\n");
  }
}

std::string to_xml(DocumentView& view, NodeRef node, Inherited inherited) {
  std::string xml;
  write_xml(view, node, inherited, [&](std::string_view part) { xml.append(part); });
  return xml;
}

}  // namespace xylem::reader
