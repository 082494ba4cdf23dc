// A document as one JSON line an element, and the way back. Lines may come in any order.
//
//     {"label":"/2","name":"m:p","attributes":[["id","a"]],"namespaces":[["m","urn:m"]],
//      "content":["text",{"child":"/2/1"},{"comment":" c "},{"instruction":"target","data":"d"}]}
//
// The root may also have "before" and "after". An empty list is left out.
#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace xylem::formats {

struct ContentItem {
  enum class Kind { text, comment, instruction, child };
  Kind kind = Kind::text;
  std::string value;  ///< the text, the comment, the instruction's target or the child's label
  std::string data;   ///< what follows an instruction's target
};

/// All strings are values, with no XML escapes.
struct ElementRecord {
  using Pairs = std::vector<std::pair<std::string, std::string>>;

  std::string label;
  std::string name;  ///< as written
  Pairs attributes;  ///< (name as written, value), with the element's own namespace declarations
  Pairs namespaces;  ///< (prefix, URI) in scope from outside the element; the default has the empty prefix
  std::vector<ContentItem> content;
  std::vector<ContentItem> before;  ///< the comments and instructions around the root
  std::vector<ContentItem> after;
};

/// One line, with its line feed.
std::string to_json_line(const ElementRecord& record);

/// The record on a line. Throws std::invalid_argument unless it would make well-formed XML.
ElementRecord parse_json_line(std::string_view line);

/// Writes the element `root` as a UTF-8 document. Without `root`, the lines must be exactly one subtree.
/// Throws InputError, with the line and the label, before anything is written.
void assemble(std::istream& lines, const std::string& file_name, const std::optional<std::string>& root,
              const std::function<void(std::string_view)>& sink);

}  // namespace xylem::formats
