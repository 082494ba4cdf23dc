#include "tools/xylem/reading/fragments.h"

#include <algorithm>

#include "formats/fragments/fragments.h"
#include "reader/history/differences.h"
#include "reader/inspect/element_walk.h"
#include "tools/common/console.h"

namespace xylem::tools {
namespace {

using namespace reader;
using formats::ContentItem;
using Pairs = formats::ElementRecord::Pairs;

ContentItem leaf_item(DocumentView& view, TokenIndex node) {
  std::string scratch;
  std::string value(string_value(view, {node}, scratch));
  const TokenKind kind = view.token(node).kind;
  if (kind == TokenKind::instruction)
    return {ContentItem::Kind::instruction, name_of(view, {node}), std::move(value)};
  return {kind == TokenKind::comment ? ContentItem::Kind::comment : ContentItem::Kind::text,
          std::move(value)};
}

Pairs with_declarations(Pairs scope, const Pairs& attributes) {
  for (const auto& [name, uri] : attributes) {
    if (!indexfmt::is_namespace_declaration(name)) continue;
    const std::string prefix(name == "xmlns" ? "" : indexfmt::local_part_of(name));
    std::erase_if(scope, [&](const auto& binding) { return binding.first == prefix; });
    if (!uri.empty()) scope.emplace_back(prefix, uri);
  }
  return scope;
}

void add_surroundings(DocumentView& view, TokenIndex root, formats::ElementRecord& record) {
  for (TokenIndex node = view.first_child(0); node != kNoToken; node = view.next_sibling(node)) {
    if (node != root) (node < root ? record.before : record.after).push_back(leaf_item(view, node));
  }
}

}  // namespace

void print_fragments(DocumentView& view) {
  std::vector<Pairs> scopes = {with_declarations({}, declarations_in_scope(view, 0))};  // by level
  for (ElementWalk walk(view); walk.next();) {
    const TokenIndex element = walk.element();
    scopes.resize(view.level(element));
    formats::ElementRecord record{walk.label(), name_of(view, {element}), written_attributes(view, element),
                                  scopes.back()};
    scopes.push_back(with_declarations(scopes.back(), record.attributes));
    if (view.level(element) == 1) add_surroundings(view, element, record);
    const std::vector<std::string> labels = walk.child_labels();
    auto label = labels.begin();
    for (TokenIndex child = view.first_child(element); child != kNoToken; child = view.next_sibling(child)) {
      record.content.push_back(view.token(child).is_element()
                                   ? ContentItem{ContentItem::Kind::child, *label++}
                                   : leaf_item(view, child));
    }
    print(formats::to_json_line(record));
  }
}

}  // namespace xylem::tools
