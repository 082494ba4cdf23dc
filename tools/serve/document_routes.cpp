// One document, a part at a time: the cost of these routes does not grow with the document's size.
#include <algorithm>

#include "tools/serve/routes.h"

namespace xylem::tools::serve {
namespace {

constexpr size_t kMostOpenElements = 64;

/// The element that `label` names; without one, the document node.
Node chosen_node(const Call& call, const Document& document) {
  return call.parameters.has("label") ? document.element(call.parameters.text("label")) : document.node();
}

/// The element with a label and the innermost of those around it, outermost first.
Objects open_elements(const Document& document, const Cell& label) {
  std::vector<Node> elements;
  std::optional<Node> element;
  if (std::holds_alternative<std::string>(label)) element = document.element(text_in(label));
  for (; element && element->kind() == NodeKind::element && elements.size() < kMostOpenElements;
       element = element->parent())
    elements.push_back(*element);
  Objects objects;
  for (; !elements.empty(); elements.pop_back())
    objects.add({{"kind", "element"}, {"name", elements.back().name()}, {"label", elements.back().label()}});
  return objects;
}

OutputCell cursor_in(const Cell& cell) {
  return std::holds_alternative<int64_t>(cell) ? count_in(cell) : OutputCell();
}

}  // namespace

Object children(const Call& call) {
  const uint64_t version = call.document().version();
  Rows rows = call.snapshot.ask(call.question("children"));
  Objects objects;
  uint64_t offset = call.parameters.number("offset");
  while (rows.next()) {
    if (objects.size() == 0) offset = count_in(rows["ordinal"]) - 1;
    objects.add(object_of(rows));
  }
  return {{"version", version}, {"offset", offset}, {"total", rows.total()}, {"rows", objects.cell()}};
}

Object content(const Call& call) {
  const Document document = call.document();
  Rows rows = call.snapshot.ask(call.question("content"));
  Objects objects;
  Objects open;
  // These hold for a part without rows, which lies at the document's edge.
  OutputCell previous = call.parameters.has("from") ? call.parameters.number("from") : OutputCell();
  OutputCell next = call.parameters.has("before") ? call.parameters.number("before") : OutputCell();
  while (rows.next()) {
    if (objects.size() == 0) {
      previous = cursor_in(rows["previous"]);
      open = open_elements(document, rows["parent"]);
    }
    next = cursor_in(rows["next"]);
    Object row = object_of(rows);
    std::erase_if(row, [](const Member& member) {
      return member.name == "parent" || member.name == "previous" || member.name == "next" ||
             std::holds_alternative<std::monostate>(member.value.value);
    });
    objects.add(std::move(row));
  }
  Objects attachments;
  for (const AttachmentInfo& info : document.attachments())
    attachments.add({{"name", info.name}, {"label", info.label}, {"bytes", info.bytes}});
  return {{"version", document.version()},
          {"bytes", document.node().byte_range().second},
          {"path", chosen_node(call, document).path()},
          {"attachments", attachments.cell()},
          {"previous", previous},
          {"next", next},
          {"open", open.cell()},
          {"rows", objects.cell()}};
}

Download get(const Call& call) {
  const Document document = call.document();
  if (const std::string attachment = call.parameters.text("attachment"); !attachment.empty()) {
    const auto all =
        std::make_shared<const std::string>(document.attachment(attachment, call.parameters.text("label")));
    return {attachment, all->size(),
            [all](uint64_t offset, uint64_t bytes) { return all->substr(offset, bytes); }};
  }
  const std::string name = document.name();
  const std::pair<uint64_t, uint64_t> range = chosen_node(call, document).byte_range();
  return {name.substr(name.rfind('/') + 1), range.second - range.first,
          [=](uint64_t offset, uint64_t bytes) { return document.bytes(range.first + offset, bytes); }};
}

}  // namespace xylem::tools::serve
