// The nodes of a document as libxml2 reads it, in the notation of collect.h.
#pragma once

#include <libxml/parser.h>
#include <libxml/tree.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace xylem::test {

inline std::string from_libxml(const xmlChar* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

template <class Node>
std::string qualified_name(const Node& node) {
  const bool has_prefix = node.ns != nullptr && node.ns->prefix != nullptr;
  return (has_prefix ? from_libxml(node.ns->prefix) + ":" : "") + from_libxml(node.name);
}

inline void describe_siblings(const xmlNode* node, std::string& out) {
  std::string text;
  const auto end_text = [&] {
    if (!text.empty()) out += "[" + text + "]";
    text.clear();
  };
  for (; node != nullptr; node = node->next) {
    if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) {
      text += from_libxml(node->content);
      continue;
    }
    end_text();
    if (node->type == XML_COMMENT_NODE) out += "(!" + from_libxml(node->content) + ")";
    if (node->type == XML_PI_NODE)
      out += "(?" + from_libxml(node->name) + " " + from_libxml(node->content) + ")";
    if (node->type != XML_ELEMENT_NODE) continue;
    const std::string uri = node->ns == nullptr ? "" : from_libxml(node->ns->href);
    out += (uri.empty() ? "(" : "({" + uri + "}") + qualified_name(*node);
    for (const xmlAttr* attribute = node->properties; attribute != nullptr; attribute = attribute->next) {
      out += " " + qualified_name(*attribute) + "=";
      for (const xmlNode* part = attribute->children; part != nullptr; part = part->next)
        out += from_libxml(part->content);
    }
    out += ")";
    describe_siblings(node->children, out);
    out += "(/)";
  }
  end_text();
}

/// Nothing if libxml2 refuses the document. `path` is where it looks for a DTD.
inline std::optional<std::string> oracle_nodes(std::string_view bytes, const std::string& path = "d.xml") {
  constexpr int kOptions = XML_PARSE_NOENT | XML_PARSE_DTDATTR | XML_PARSE_NONET | XML_PARSE_NOERROR |
                           XML_PARSE_NOWARNING | XML_PARSE_HUGE;
  const std::unique_ptr<xmlDoc, decltype(&xmlFreeDoc)> document(
      xmlReadMemory(bytes.data(), static_cast<int>(bytes.size()), path.c_str(), nullptr, kOptions),
      xmlFreeDoc);
  if (!document) return std::nullopt;
  std::string nodes;
  describe_siblings(document->children, nodes);
  return nodes;
}

}  // namespace xylem::test
