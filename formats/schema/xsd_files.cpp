#include "formats/schema/xsd_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/dtd/local_file.h"

namespace xylem::formats {
namespace {

constexpr std::string_view kXmlNamespace = "http://www.w3.org/XML/1998/namespace";

std::optional<XsdFiles::Kind> kind_of(const XmlElement& node) {
  if (node.name == "element") return XsdFiles::Kind::element;
  if (node.name == "attribute") return XsdFiles::Kind::attribute;
  if (node.name == "complexType" || node.name == "simpleType") return XsdFiles::Kind::type;
  if (node.name == "group") return XsdFiles::Kind::group;
  if (node.name == "attributeGroup") return XsdFiles::Kind::attribute_group;
  return std::nullopt;
}

/// Whether `word` is one of `words`, each of which stands between spaces.
bool is_among(std::string_view word, std::string_view words) {
  return words.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

constexpr std::string_view kBuiltInTypes =
    " anyType anySimpleType anyAtomicType string normalizedString token language Name NCName ID IDREF IDREFS"
    " ENTITY ENTITIES NMTOKEN NMTOKENS QName NOTATION anyURI boolean hexBinary base64Binary float double "
    "decimal"
    " integer nonPositiveInteger negativeInteger nonNegativeInteger positiveInteger long int short byte"
    " unsignedLong unsignedInt unsignedShort unsignedByte duration yearMonthDuration dayTimeDuration dateTime"
    " dateTimeStamp date time gYear gYearMonth gMonth gMonthDay gDay error ";

constexpr std::string_view kOtherVocabulary =
    " include import redefine override notation sequence choice all any anyAttribute simpleContent "
    "complexContent"
    " extension restriction list union unique key keyref selector field length minLength maxLength pattern"
    " enumeration whiteSpace minInclusive maxInclusive minExclusive maxExclusive totalDigits fractionDigits"
    " assert assertion alternative openContent defaultOpenContent explicitTimezone ";

}  // namespace

XsdFiles::XsdFiles(const Resource& main, Resolver& resolver, Warn warn) : warn_(std::move(warn)) {
  unread_.emplace(kXmlNamespace, "");
  add_file(main, "");
  for (size_t next = 0; next < files_.size(); ++next) {
    for (const XmlElement& child : files_[next].tree.front().children) {
      if (child.uri == kXsdNamespace && is_among(child.name, " include import redefine override ")) {
        follow(files_[next], child, resolver);
      }
    }
  }
}

void XsdFiles::add_file(const Resource& resource, std::string_view includer_namespace) {
  const std::string path = regular_file(resource.location).value_or(resource.location);
  if (loaded_.contains({path, std::string(includer_namespace)})) return;
  std::list<XmlElement> tree = parse_tree(*resource.text, resource.location);
  const XmlElement& root = tree.front();
  if (root.name != "schema" || root.uri != kXsdNamespace) {
    throw InputError(
        InputError::Kind::malformed, {resource.location, root.line},
        fmt::format("not an XML Schema; its root must be <schema> in the namespace {}", kXsdNamespace));
  }
  std::string target(root.attribute("targetNamespace").value_or(includer_namespace));
  if (!loaded_.emplace(path, target).second) return;
  const File& file = files_.emplace_back(File{resource.location, std::move(target), std::move(tree)});
  file_by_root_[&root] = &file;
  collect(file, root);
}

void XsdFiles::follow(const File& file, const XmlElement& reference, Resolver& resolver) {
  const bool is_import = reference.name == "import";
  const std::string_view wanted =
      is_import ? reference.attribute("namespace").value_or("") : file.target_namespace;
  const auto location = reference.attribute("schemaLocation");
  if (!location && !is_import) refuse(reference, "the module is not named; add a schemaLocation");

  // A catalog may know an import by its namespace alone.
  const Resource module =
      resolver.resolve({"", std::string(location.value_or(wanted)), location ? file.location : ""});
  if (module.text) return add_file(module, is_import ? "" : wanted);

  const std::string place = Place{file.location, reference.line}.describe();
  if (location) {
    warn_(fmt::format("{}: {}", place, module.refusal));
    unread_[wanted].clear();
  } else {
    unread_.emplace(wanted, fmt::format("{}: no file is named for the namespace {}; add a schemaLocation",
                                        place, wanted));
  }
}

void XsdFiles::collect(const File& file, const XmlElement& parent) {
  for (const XmlElement& node : parent.children) {
    if (node.uri != kXsdNamespace || node.name == "annotation") continue;
    const auto kind = kind_of(node);
    const auto name = node.attribute("name");
    if (!kind && !is_among(node.name, kOtherVocabulary)) {
      refuse(node, fmt::format("XML Schema has no <{}>; check its spelling", node.name));
    }
    if (kind &&
        (name ? !is_xml_name(*name) : is_top_level(node) || (kind != Kind::type && !node.attribute("ref")))) {
      refuse(node, fmt::format("this <{}> has no valid name; give it one", node.name));
    }
    if (kind && is_top_level(node)) {
      auto& definitions = components_[{*kind, file.target_namespace, *name}];
      definitions.push_back(&node);
      if (definitions.size() > 1 && definitions.front()->parent->name == "override") continue;
    }
    if (kind == Kind::element && name) element_declarations_.push_back(&node);
    collect(file, node);
  }
}

bool XsdFiles::is_top_level(const XmlElement& node) {
  const std::string& parent = node.parent->name;
  return node.parent->parent == nullptr || parent == "redefine" || parent == "override";
}

const XsdFiles::File& XsdFiles::file_of(const XmlElement& node) const {
  const XmlElement* root = &node;
  while (root->parent != nullptr) root = root->parent;
  return *file_by_root_.at(root);
}

std::string_view XsdFiles::namespace_of(std::string_view name, const XmlElement& from) const {
  const auto uri = from.namespace_of(prefix_part(name));
  if (!uri)
    refuse(from, fmt::format("the prefix of {} is not declared; add xmlns:{}", name, prefix_part(name)));
  const File& file = file_of(from);
  const bool adopted = uri->empty() && !file.tree.front().attribute("targetNamespace");
  return adopted ? std::string_view(file.target_namespace) : *uri;
}

std::optional<std::string> XsdFiles::built_in_type(std::string_view name, const XmlElement& from) const {
  if (namespace_of(name, from) != kXsdNamespace || !is_among(local_part(name), kBuiltInTypes))
    return std::nullopt;
  return fmt::format("xs:{}", local_part(name));
}

const XmlElement* XsdFiles::find(Kind kind, std::string_view name, const XmlElement& from) {
  const std::string_view uri = namespace_of(name, from);
  if (const auto named = components_.find({kind, uri, local_part(name)}); named != components_.end()) {
    const std::vector<const XmlElement*>& definitions = named->second;
    // Where a redefinition builds on its own name, it means the original.
    const XmlElement* component = &from;
    while (!is_top_level(*component) && component->name != "element") component = component->parent;
    const auto own = std::ranges::find(definitions, component);
    if (own == definitions.end() || component->parent->name != "redefine") return definitions.front();
    if (own + 1 != definitions.end()) return own[1];
  }
  const auto unread = unread_.find(uri);
  if (unread == unread_.end()) {
    refuse(
        from,
        fmt::format("{} is not declared; check its spelling and prefix, or include the file that declares it",
                    name));
  }
  if (!unread->second.empty()) warn_(std::exchange(unread->second, {}));
  return nullptr;
}

void XsdFiles::refuse(const XmlElement& node, const std::string& problem, InputError::Kind kind) const {
  throw InputError(kind, {file_of(node).location, node.line}, problem);
}

}  // namespace xylem::formats
