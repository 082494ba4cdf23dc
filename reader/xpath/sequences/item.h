// An item of a sequence: a node of any document, or a value.
#pragma once

#include <string>
#include <string_view>
#include <tuple>

#include "reader/view/nodes.h"
#include "reader/xpath/syntax/item_types.h"

namespace xylem::reader::xpath {

struct Item {
  ItemType type = ItemType::untyped;
  uint32_t corpus = 0;  ///< of a node: which of the query's corpora
  double number = 0;    ///< also a boolean as 0 or 1, and a date as seconds from 1970
  std::string text;     ///< also a date's canonical spelling
  ViewPointer view;
  NodeRef node;

  static Item of_boolean(bool truth) { return {.type = ItemType::boolean, .number = truth ? 1.0 : 0.0}; }
  static Item of_number(double number) { return {.type = ItemType::number, .number = number}; }
  static Item of_text(std::string text, ItemType type = ItemType::string) {
    return {.type = type, .text = std::move(text)};
  }

  bool is_node() const { return type == ItemType::node; }
  bool is_date() const { return type == ItemType::date || type == ItemType::date_time; }
  bool is_text() const { return type == ItemType::untyped || type == ItemType::string; }

  /// A node's identity and its rank in document order. One document may be open in several views.
  std::tuple<uint32_t, DocumentId, NodeRef> place() const { return {corpus, view->id(), node}; }
  bool shares_document_with(const Item& other) const {
    return corpus == other.corpus && view->id() == other.view->id();
  }
};

/// As string() gives it. It lies in the item, in `buffer`, or in bytes that the next read replaces.
std::string_view string_of(const Item& item, std::string& buffer);

/// As number() gives it.
double number_of(const Item& item);

/// A node's text, or the value itself.
Item atomized(const Item& item);

/// For errors: "a number".
std::string_view describe(ItemType type);

}  // namespace xylem::reader::xpath
