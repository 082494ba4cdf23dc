#include "formats/xml/tree.h"

#include <vector>

#include "formats/xml/parser.h"

namespace xylem::formats {
namespace {

class TreeBuilder {
 public:
  explicit TreeBuilder(const std::string& file_name) : parser_(this, {file_name}) {
    XML_SetElementHandler(parser_.get(), XmlParser::handler<&TreeBuilder::open>,
                          XmlParser::handler<&TreeBuilder::close>);
  }

  std::list<XmlElement> build(std::string_view text) && {
    parser_.parse(text);
    return std::move(top_);
  }

 private:
  void open(const char* name, const char** attributes) {
    if (open_.size() == XmlElement::kMaxDepth) {
      throw InputError(InputError::Kind::limit, parser_.place(),
                       "elements nest past the limit of 256 levels for a schema or a catalog");
    }
    XmlElement& element = (open_.empty() ? top_ : open_.back()->children).emplace_back();
    element.parent = open_.empty() ? nullptr : open_.back();
    element.line = XML_GetCurrentLineNumber(parser_.get());
    for (; *attributes != nullptr; attributes += 2) element.attributes.emplace(attributes[0], attributes[1]);
    element.name = local_part(name);
    element.uri = element.namespace_of(prefix_part(name)).value_or("");
    open_.push_back(&element);
  }

  void close(const char* /*name*/) { open_.pop_back(); }

  XmlParser parser_;
  std::list<XmlElement> top_;
  std::vector<XmlElement*> open_;
};

}  // namespace

std::optional<std::string_view> XmlElement::attribute(std::string_view attribute_name) const {
  const auto found = attributes.find(attribute_name);
  if (found == attributes.end()) return std::nullopt;
  return trim_space(found->second);
}

std::optional<std::string_view> XmlElement::namespace_of(std::string_view prefix) const {
  if (prefix == "xml") return "http://www.w3.org/XML/1998/namespace";
  const std::string declaration = prefix.empty() ? "xmlns" : "xmlns:" + std::string(prefix);
  for (const XmlElement* element = this; element != nullptr; element = element->parent) {
    if (const auto bound = element->attribute(declaration)) return bound;
  }
  if (prefix.empty()) return "";
  return std::nullopt;
}

std::list<XmlElement> parse_tree(std::string_view text, const std::string& file_name) {
  return TreeBuilder(file_name).build(text);
}

}  // namespace xylem::formats
