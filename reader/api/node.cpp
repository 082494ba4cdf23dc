#include "xylem/node.h"

#include <array>
#include <utility>

#include "indexfmt/text/typed_value.h"
#include "reader/api/access.h"
#include "reader/history/differences.h"
#include "reader/view/plain_text.h"
#include "reader/view/serialize.h"
#include "reader/xpath/relative_expression.h"

namespace xylem {

using namespace indexfmt;

using reader::kNoToken;

std::string_view to_string(NodeKind kind) {
  constexpr std::array<std::string_view, 7> kNames = {
      "document", "element", "attribute", "text", "comment", "processing-instruction", "namespace"};
  return kNames.at(static_cast<size_t>(kind));
}

Node::Node(std::shared_ptr<reader::OpenDocument> document, uint64_t token, uint32_t member)
    : document_(std::move(document)), token_(token), member_(member) {}

NodeKind Node::kind() const { return reader::kind_of(*document_->view, {token_, member_}); }

std::string Node::document() const {
  const reader::DocumentView& view = *document_->view;
  return std::string(view.corpus().catalog().name(view.id()));
}

std::string Node::label() const { return document_->locator.label({token_, member_}); }
std::string Node::path() const { return document_->locator.path({token_, member_}); }
std::string Node::name() const { return reader::name_of(*document_->view, {token_, member_}); }
std::string Node::namespace_uri() const {
  return reader::namespace_uri_of(*document_->view, {token_, member_});
}

std::string Node::text() const {
  std::string scratch;
  return std::string(reader::string_value(*document_->view, {token_, member_}, scratch));
}

std::string Node::plain_text() const {
  std::string plain;
  reader::append_plain_text(*document_->view, {token_, member_}, plain);
  return plain;
}

std::string Node::bytes() const {
  std::string all;
  write_bytes([&](std::string_view part) { all.append(part); });
  return all;
}

void Node::write_bytes(const Output& output) const {
  if (member_ != 0) return write_xml(output);
  const auto [begin, end] = byte_range();
  document_->view->stream_bytes(begin, end, output);
}

std::pair<uint64_t, uint64_t> Node::byte_range() const {
  // The whole document needs no token block, and so no path summary.
  if (token_ == 0) return {0, document_->view->size().bytes()};
  const reader::ByteRange range = reader::byte_range(*document_->view, token_);
  return {range.begin, range.end};
}

std::string Node::xml() const {
  return to_xml(*document_->view, {token_, member_}, reader::Inherited::everything);
}

void Node::write_xml(const Output& output) const {
  reader::write_xml(*document_->view, {token_, member_}, reader::Inherited::everything, output);
}

std::optional<std::string> Node::attribute(std::string_view name) const {
  return member_ == 0 ? reader::attribute_of(*document_->view, token_, name) : std::nullopt;
}

std::vector<Node> Node::attributes() const {
  std::vector<Node> nodes;
  if (member_ != 0) return nodes;
  reader::for_each_attribute(*document_->view, token_,
                             [&](reader::NodeRef node, std::string_view, std::string_view) {
                               nodes.push_back(Node(document_, node.token, node.member));
                               return true;
                             });
  return nodes;
}

std::vector<std::pair<std::string, std::string>> Node::written_attributes() const {
  if (token_ == 0) return reader::declarations_in_scope(*document_->view, 0);
  if (kind() != NodeKind::element) return {};
  return reader::written_attributes(*document_->view, token_);
}

std::optional<Node> Node::at(uint64_t token) const {
  return token == kNoToken ? std::nullopt : std::optional(Node(document_, token, 0));
}

std::optional<Node> Node::parent() const {
  return at(member_ != 0 ? token_ : document_->view->parent(token_));
}
std::optional<Node> Node::first_child() const {
  return at(member_ != 0 ? kNoToken : document_->view->first_child(token_));
}

std::optional<Node> Node::next_sibling() const {
  return at(member_ != 0 ? kNoToken : document_->view->next_sibling(token_));
}

std::optional<Node> Node::previous_sibling() const {
  return at(member_ != 0 ? kNoToken : document_->view->previous_sibling(token_));
}

std::vector<Node> Node::children() const {
  std::vector<Node> nodes;
  for (std::optional<Node> child = first_child(); child; child = child->next_sibling())
    nodes.push_back(*child);
  return nodes;
}

std::vector<Item> Node::query(std::string_view xpath) const { return query(xpath, {}); }

std::vector<Item> Node::query(std::string_view xpath, const QueryOptions& options) const {
  reader::DocumentView& view = *document_->view;
  std::vector<Item> items;
  reader::RelativeExpression expression(view.corpus().shared_from_this(), xpath, options);
  expression.for_each_item(view, {token_, member_}, [&](const reader::RelativeExpression::Item& item) {
    if (const auto* node = std::get_if<reader::NodeRef>(&item)) {
      items.emplace_back(Node(document_, node->token, node->member));
    } else if (const auto* value = std::get_if<std::string_view>(&item)) {
      items.emplace_back(std::string(*value));
    } else if (const auto* truth = std::get_if<bool>(&item)) {
      items.emplace_back(*truth);
    } else {
      items.emplace_back(std::get<double>(item));
    }
    return true;
  });
  return items;
}

std::string to_string(const Item& item) {
  if (const auto* node = std::get_if<Node>(&item)) return node->text();
  if (const auto* truth = std::get_if<bool>(&item)) return *truth ? "true" : "false";
  const auto* number = std::get_if<double>(&item);
  return number != nullptr ? indexfmt::format_number(*number) : std::get<std::string>(item);
}

}  // namespace xylem
