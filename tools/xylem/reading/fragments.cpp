#include "tools/xylem/reading/fragments.h"

#include <algorithm>

#include "formats/fragments/fragments.h"
#include "tools/common/console.h"

namespace xylem::tools {
namespace {

using formats::ContentItem;
using Pairs = formats::ElementRecord::Pairs;

ContentItem item_of(const Node& node) {
  switch (node.kind()) {
    case NodeKind::element: return {ContentItem::Kind::child, node.label()};
    case NodeKind::processing_instruction: return {ContentItem::Kind::instruction, node.name(), node.text()};
    case NodeKind::comment: return {ContentItem::Kind::comment, node.text()};
    default: return {ContentItem::Kind::text, node.text()};
  }
}

Pairs with_declarations(Pairs scope, const Pairs& attributes) {
  constexpr std::string_view kPrefixed = "xmlns:";
  for (const auto& [name, uri] : attributes) {
    if (name != "xmlns" && !name.starts_with(kPrefixed)) continue;
    const std::string prefix = name.substr(std::min(name.size(), kPrefixed.size()));
    std::erase_if(scope, [&](const auto& binding) { return binding.first == prefix; });
    if (!uri.empty()) scope.emplace_back(prefix, uri);
  }
  return scope;
}

void add_surroundings(const Node& document, formats::ElementRecord& record) {
  std::vector<ContentItem>* side = &record.before;
  for (const Node& node : document.children()) {
    if (node.kind() == NodeKind::element) {
      side = &record.after;
    } else {
      side->push_back(item_of(node));
    }
  }
}

}  // namespace

void print_fragments(const Document& document) {
  struct Level {
    std::optional<Node> next;  // of its children
    Pairs scope;
  };
  std::vector<Level> open = {{document.root(), with_declarations({}, document.node().written_attributes())}};
  while (!open.empty()) {
    const std::optional<Node> node = open.back().next;
    if (!node) {
      open.pop_back();
      continue;
    }
    open.back().next = node->next_sibling();
    if (node->kind() != NodeKind::element) continue;
    formats::ElementRecord record{node->label(), node->name(), node->written_attributes(), open.back().scope};
    if (open.size() == 1) add_surroundings(document.node(), record);
    for (auto child = node->first_child(); child; child = child->next_sibling())
      record.content.push_back(item_of(*child));
    print(formats::to_json_line(record));
    open.push_back({node->first_child(), with_declarations(open.back().scope, record.attributes)});
  }
}

}  // namespace xylem::tools
