// Works out what each element of an XML Schema may hold. Every construct, from a particle to a derived type,
// has a Shape, which is made from the shapes of its parts.
#include "formats/schema/xsd.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/schema/child_counts.h"
#include "formats/schema/xsd_files.h"

namespace xylem::formats {
namespace {

using Content = Schema::Element::Content;
using Kind = XsdFiles::Kind;

constexpr size_t kMaxNesting = 500;
constexpr size_t kMaxExpansion = 20'000'000;
constexpr std::string_view kAnySimpleType = "xs:anySimpleType";

struct AttributeUse {
  Schema::Attribute attribute;
  bool prohibited = false;
};

struct Shape {
  std::string data_type;  ///< set if the content is simple
  ChildCounts children;
  std::vector<AttributeUse> attributes;  ///< a later use overrides an earlier one of its name
  bool mixed = false;
  bool open = false;  ///< it takes elements that it does not name

  static Shape anything() { return {.mixed = true, .open = true}; }

  Content content() const {
    if (!data_type.empty()) return Content::text;
    if (!children.empty()) return mixed ? Content::mixed : Content::elements;
    return open ? Content::any : mixed ? Content::text : Content::empty;
  }
};

std::vector<Schema::Attribute> attributes_of(const std::vector<AttributeUse>& uses) {
  std::map<std::string_view, const AttributeUse*> last;
  for (const AttributeUse& use : uses) last[use.attribute.name] = &use;
  std::vector<Schema::Attribute> attributes;
  for (const AttributeUse& use : uses) {
    const auto binding = last.extract(use.attribute.name);
    if (binding && !binding.mapped()->prohibited) attributes.push_back(binding.mapped()->attribute);
  }
  return attributes;
}

bool is_set(const XmlElement& node, std::string_view flag) {
  return node.attribute(flag) == "true" || node.attribute(flag) == "1";
}

std::vector<std::string_view> names_in(const XmlElement& node, std::string_view attribute) {
  std::vector<std::string_view> names;
  for (std::string_view rest = node.attribute(attribute).value_or(""); !rest.empty();) {
    names.push_back(rest.substr(0, rest.find(' ')));
    rest = trim_space(rest.substr(names.back().size()));
  }
  return names;
}

const XmlElement* anonymous_type(const XmlElement& node) {
  for (const XmlElement& child : node.children) {
    if (child.name == "simpleType" || child.name == "complexType") return &child;
  }
  return nullptr;
}

class XsdTypes {
 public:
  explicit XsdTypes(XsdFiles& files) : files_(files) {}

  Schema build() && {
    schema_.matches_local_names = true;
    for (const XmlElement* declaration : files_.element_declarations()) declare(*declaration);
    for (const XmlElement* declaration : files_.element_declarations()) {
      const Shape shape = nested(*declaration, &XsdTypes::declared_type);
      Schema::Element& element = schema_.elements[types_.at(declaration)];
      element.content = shape.content();
      element.data_type = shape.data_type;
      element.children = children_of(shape.children);
      element.attributes = attributes_of(shape.attributes);
    }
    return std::move(schema_);
  }

 private:
  Schema::TypeIndex add_type(std::string_view name, bool global) {
    schema_.elements.push_back({.name = std::string(name), .global = global});
    return static_cast<Schema::TypeIndex>(schema_.elements.size() - 1);
  }

  void declare(const XmlElement& node) {
    types_[&node] =
        add_type(*node.attribute("name"), XsdFiles::is_top_level(node) && !is_set(node, "abstract"));
    for (const std::string_view head : names_in(node, "substitutionGroup")) {
      substitutes_[files_.find(Kind::element, head, node)].push_back(&node);
    }
  }

  /// All recursion passes through here, which bounds its depth and its work.
  Shape nested(const XmlElement& node, Shape (XsdTypes::*work)(const XmlElement&)) {
    if (++depth_ > kMaxNesting) {
      files_.refuse(node,
                    fmt::format("this is defined through itself, or past the limit of {} definitions that "
                                "build on one another; break the circle",
                                kMaxNesting));
    }
    Shape shape = (this->*work)(node);
    --depth_;
    expansion_ += shape.children.size() + shape.attributes.size();
    if (expansion_ > kMaxExpansion) {
      files_.refuse(node, "the content models expand past the limit of 20 million entries; split the schema",
                    InputError::Kind::limit);
    }
    return shape;
  }

  Shape shape_of(const XmlElement& node) { return nested(node, &XsdTypes::dispatch); }

  Shape dispatch(const XmlElement& node) {
    const std::string& tag = node.name;
    if (node.uri != kXsdNamespace) return {};
    if (tag == "element") return element_particle(node);
    if (tag == "attribute") return attribute_use(node);
    if (tag == "any") return {.open = true};
    if (tag == "list") return {.data_type = std::string(kAnySimpleType)};
    if (tag == "union") return union_type(node);
    if (tag == "extension" || tag == "restriction") return derived_type(node);
    if (tag == "group" || tag == "attributeGroup") {
      const auto name = node.attribute("ref");
      return name ? component(tag == "group" ? Kind::group : Kind::attribute_group, *name, node)
                  : parts_of(node);
    }
    const bool holds_parts = tag == "sequence" || tag == "choice" || tag == "all" || tag == "complexType" ||
                             tag == "simpleType" || tag == "complexContent" || tag == "simpleContent";
    return holds_parts ? parts_of(node) : Shape();
  }

  /// The shape of a named type or group, which is worked out once.
  Shape component(Kind kind, std::string_view name, const XmlElement& from) {
    if (const auto built_in = kind == Kind::type ? files_.built_in_type(name, from) : std::nullopt) {
      return built_in == "xs:anyType" ? Shape::anything() : Shape{.data_type = *built_in};
    }
    const XmlElement* definition = files_.find(kind, name, from);
    if (definition == nullptr) return {.open = kind != Kind::attribute_group};
    if (const auto known = shapes_.find(definition); known != shapes_.end()) return known->second;
    return shapes_[definition] = shape_of(*definition);
  }

  /// What the children of `node` make together.
  Shape parts_of(const XmlElement& node) {
    Shape whole{.mixed = is_set(node, "mixed")};
    std::vector<ChildCounts> parts;
    for (const XmlElement& child : node.children) {
      if (child.name == "annotation") continue;
      Shape part = shape_of(child);
      if (!part.data_type.empty()) whole.data_type = part.data_type;
      whole.mixed = whole.mixed || part.mixed;
      whole.open = whole.open || part.open;
      whole.attributes.insert(whole.attributes.end(), part.attributes.begin(), part.attributes.end());
      parts.push_back(
          repeated(std::move(part.children), bound(child, "minOccurs"), bound(child, "maxOccurs")));
    }
    whole.children = node.name == "choice" ? choice_of(parts) : sequence_of(parts);
    return whole;
  }

  uint32_t bound(const XmlElement& node, std::string_view which) const {
    const std::string_view written = node.attribute(which).value_or("1");
    if (which == "maxOccurs" && written == "unbounded") return Schema::kUnbounded;
    if (!is_value_of("xs:nonNegativeInteger", written)) {
      files_.refuse(
          node,
          fmt::format("{} is not a count; write a whole number, or for maxOccurs \"unbounded\"", which));
    }
    uint32_t count = Schema::kUnbounded;  // stays so if the number is too large
    std::from_chars(written.data() + written.find_first_not_of("+-"), written.data() + written.size(), count);
    return count;
  }

  /// An extension appends to its base's content, and a restriction states it anew. Both inherit attributes.
  Shape derived_type(const XmlElement& node) {
    const auto base_name = node.attribute("base");
    Shape own = parts_of(node);
    if (!base_name && anonymous_type(node) == nullptr)
      files_.refuse(node, "the base is not named; add base=");
    if (!base_name) return own;

    Shape base = component(Kind::type, *base_name, node);
    own.attributes.insert(own.attributes.begin(), base.attributes.begin(), base.attributes.end());
    if (own.data_type.empty()) own.data_type = base.data_type;
    if (node.name == "extension") {
      const ChildCounts parts[] = {std::move(base.children), std::move(own.children)};
      own.children = sequence_of(parts);
      own.mixed = base.mixed;
      own.open = own.open || base.open;
    }
    if (own.data_type.empty() && node.parent->name != "complexContent") own.data_type = kAnySimpleType;
    return own;
  }

  Shape union_type(const XmlElement& node) {
    std::set<std::string> members;
    for (const std::string_view name : names_in(node, "memberTypes")) {
      members.insert(component(Kind::type, name, node).data_type);
    }
    for (const XmlElement& child : node.children) {
      if (child.name == "simpleType") members.insert(shape_of(child).data_type);
    }
    return {.data_type = members.size() == 1 ? *members.begin() : std::string(kAnySimpleType)};
  }

  /// The type of an element or attribute declaration.
  Shape declared_type(const XmlElement& node) {
    if (const auto name = node.attribute("type")) return component(Kind::type, *name, node);
    if (const XmlElement* type = anonymous_type(node)) return shape_of(*type);
    const std::vector<std::string_view> heads = names_in(node, "substitutionGroup");
    const XmlElement* head = heads.empty() ? nullptr : files_.find(Kind::element, heads.front(), node);
    return head == nullptr ? Shape::anything() : nested(*head, &XsdTypes::declared_type);
  }

  Shape attribute_use(const XmlElement& node) {
    const auto reference = node.attribute("ref");
    const XmlElement* declaration = reference ? files_.find(Kind::attribute, *reference, node) : &node;
    AttributeUse use{.prohibited = node.attribute("use") == "prohibited"};
    use.attribute.name = reference ? *reference : *node.attribute("name");
    use.attribute.required = node.attribute("use") == "required";
    if (declaration != nullptr) use.attribute.data_type = declared_type(*declaration).data_type;
    return {.attributes = {std::move(use)}};
  }

  /// A reference stands for a choice among the element and all that may substitute for it.
  Shape element_particle(const XmlElement& node) {
    const auto reference = node.attribute("ref");
    const XmlElement* head = reference ? files_.find(Kind::element, *reference, node) : &node;
    if (!types_.contains(head)) return {.children = {unread_element(local_part(reference.value_or("")))}};

    std::vector<ChildCounts> choices;
    std::set<const XmlElement*> seen;
    for (std::vector<const XmlElement*> pending{head}; !pending.empty();) {
      const XmlElement* member = pending.back();
      pending.pop_back();
      if (!seen.insert(member).second) continue;
      if (!is_set(*member, "abstract"))
        choices.push_back({CountedChild{*member->attribute("name"), {types_.at(member)}}});
      if (const auto more = substitutes_.find(member); more != substitutes_.end()) {
        pending.insert(pending.end(), more->second.rbegin(), more->second.rend());
      }
    }
    return {.children = choice_of(choices)};
  }

  CountedChild unread_element(std::string_view name) {
    const auto [entry, is_new] = unread_types_.emplace(name, 0);
    if (is_new) entry->second = add_type(name, false);
    return {name, {entry->second}};
  }

  XsdFiles& files_;
  Schema schema_;
  std::map<const XmlElement*, Schema::TypeIndex> types_;
  std::map<std::string_view, Schema::TypeIndex> unread_types_;
  std::map<const XmlElement*, std::vector<const XmlElement*>> substitutes_;
  std::map<const XmlElement*, Shape> shapes_;
  size_t depth_ = 0;
  size_t expansion_ = 0;
};

}  // namespace

Schema read_xsd(const Resource& main, Resolver& resolver, const Warn& warn) {
  XsdFiles files(main, resolver, warn);
  return XsdTypes(files).build();
}

}  // namespace xylem::formats
