// The nodes of a document, as XPath sees them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace xylem {

namespace reader {
struct Access;
struct OpenDocument;
}  // namespace reader

enum class NodeKind { document, element, attribute, text, comment, processing_instruction, namespace_node };

/// `document`, `element`, `attribute`, `text`, `comment`, `processing-instruction` or `namespace`.
std::string_view to_string(NodeKind kind);

/// Receives bytes in parts. It must not call back into the object that is writing.
using Output = std::function<void(std::string_view)>;

class Node;
struct QueryOptions;

/// One result of an XPath expression.
using Item = std::variant<Node, bool, double, std::string>;

/// A node of one version of a document. It is cheap to copy, and keeps the index open.
///
/// The nodes that come from one query, search or Document share caches: use them from one thread at a time.
class Node {
 public:
  NodeKind kind() const;

  /// The name of its document.
  std::string document() const;

  /// An element's permanent address, as `/2/1.5`. Of any other node, its parent's; empty above the root.
  std::string label() const;

  /// As `/paper[1]/body[1]/chapter[2]/@id`, with names as written.
  std::string path() const;

  /// As written. Of a processing instruction, its target; of a namespace, its prefix.
  std::string name() const;
  std::string namespace_uri() const;

  /// XPath's string value.
  std::string text() const;

  /// The text as a reader would copy it: white space is collapsed, `skip` elements are left out, and a blank
  /// parts elements that do not stand in running text.
  std::string plain_text() const;

  /// The stored bytes, in the document's own encoding. An attribute or a namespace gives `xml()`.
  std::string bytes() const;
  void write_bytes(const Output& output) const;

  /// Where those begin and end among its document's. An attribute or a namespace gives its element's.
  std::pair<uint64_t, uint64_t> byte_range() const;

  /// Well-formed UTF-8 that needs no context: with its namespaces, and with entities resolved.
  std::string xml() const;
  void write_xml(const Output& output) const;

  /// `name` is as written.
  std::optional<std::string> attribute(std::string_view name) const;
  std::vector<Node> attributes() const;

  /// An element's attributes and namespace declarations as (name, value), in the order of its tag. A document
  /// node gives the declarations that its record inherits.
  std::vector<std::pair<std::string, std::string>> written_attributes() const;

  /// Children are of every kind but attributes and namespaces.
  std::optional<Node> parent() const;
  std::optional<Node> first_child() const;
  std::optional<Node> next_sibling() const;
  std::optional<Node> previous_sibling() const;
  std::vector<Node> children() const;

  /// Evaluates XPath with this node as the context; `/` is its document. Of the options it takes the
  /// variables, the namespaces and the limit on nesting.
  std::vector<Item> query(std::string_view xpath) const;
  std::vector<Item> query(std::string_view xpath, const QueryOptions& options) const;

 private:
  friend struct reader::Access;
  Node(std::shared_ptr<reader::OpenDocument> document, uint64_t token, uint32_t member);

  std::optional<Node> at(uint64_t token) const;

  std::shared_ptr<reader::OpenDocument> document_;
  uint64_t token_;
  uint32_t member_;
};

}  // namespace xylem
