#include "pipeline/patch/name_mapper.h"

#include <algorithm>

#include "pipeline/edit/tag_text.h"
#include "pipeline/source/parsing/edit_text.h"
#include "reader/view/nodes.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

std::string declare(std::string tag, const Bindings& missing) {
  for (const auto& [prefix, uri] : missing) {
    if (!without_attribute(tag, declaration_of(prefix)))
      tag = with_attribute(tag, declaration_of(prefix), uri);
  }
  return tag;
}

}  // namespace

Bindings bindings_at(Draft& draft, const Draft::Node& node) {
  Bindings bindings{{"xml", std::string(reader::kXmlNamespace)}};
  for (auto& [name, uri] : draft.declarations_at(node))
    bindings.emplace(name == "xmlns" ? "" : local_part_of(name), std::move(uri));
  return bindings;
}

NameMapper::NameMapper(const formats::PatchOperation& operation, Draft& draft, const Draft::Node& parent)
    : patch_(operation.namespaces.begin(), operation.namespaces.end()) {
  if (!patch_.empty()) document_ = bindings_at(draft, parent);
}

std::string NameMapper::map(std::string_view name, bool is_attribute, bool may_rename,
                            Bindings& missing) const {
  const std::string prefix(prefix_of(name));
  const auto bound = patch_.find(prefix);
  if (bound == patch_.end() || (is_attribute && prefix.empty()) || uri_in_document(prefix) == bound->second) {
    return std::string(name);
  }
  for (const auto& [own, uri] : document_) {
    if (!may_rename || uri != bound->second || (is_attribute && own.empty()) || is_rebound(own)) continue;
    return (own.empty() ? "" : own + ':') + std::string(local_part_of(name));
  }
  missing.insert(*bound);
  return std::string(name);
}

std::string NameMapper::map_content(const std::string& content) const {
  if (patch_.empty() || content.find('<') == std::string::npos) return content;
  const Fragments fragments =
      parse_content(content, ParseContext(), {}, "its content", [](const std::string&) {});
  // Content that declares namespaces itself may shadow the document's prefixes.
  const bool may_rename = content.find("xmlns") == std::string::npos;
  std::string mapped;
  Bindings missing;
  size_t depth = 0;
  size_t outermost = 0;  // where the start tag of the top-level element stands in `mapped`
  size_t outermost_size = 0;
  std::string_view rest = fragments.source;
  for (const Fragment& fragment : fragments.list) {
    const bool is_tag = fragment.kind <= FragmentKind::end && fragment.source_size > 0;
    const std::string_view source = rest.substr(0, fragment.source_size);
    const std::string text = is_tag ? map_tag(source, may_rename, missing) : std::string(source);
    rest.remove_prefix(source.size());
    if (fragment.kind == FragmentKind::start && depth++ == 0) {
      outermost = mapped.size();
      outermost_size = text.size();
    }
    mapped += text;
    if (fragment.kind == FragmentKind::end && --depth == 0) {
      mapped.replace(outermost, outermost_size,
                     declare(mapped.substr(outermost, outermost_size), std::exchange(missing, {})));
    }
  }
  return mapped;
}

std::string NameMapper::uri_in_document(const std::string& prefix) const {
  const auto found = document_.find(prefix);
  return found != document_.end() ? found->second : "";
}

/// Whether the patch gives one of the document's prefixes a namespace that the document has no prefix for,
/// so that a declaration of it may be added.
bool NameMapper::is_rebound(const std::string& prefix) const {
  const auto bound = patch_.find(prefix);
  return bound != patch_.end() &&
         std::ranges::none_of(document_, [&](const auto& own) { return own.second == bound->second; });
}

std::string NameMapper::map_tag(std::string_view source, bool may_rename, Bindings& missing) const {
  const bool is_end = source.starts_with("</");
  std::string tag =
      with_name(source, map(markup_name(source.substr(is_end ? 1 : 0)), false, may_rename, missing));
  for (AttributeScanner scanner(source); !is_end && scanner.next();) {
    if (is_namespace_declaration(scanner.name())) continue;
    tag = with_attribute_renamed(tag, scanner.name(), map(scanner.name(), true, may_rename, missing))
              .value_or(tag);
  }
  return tag;
}

}  // namespace xylem::pipeline
