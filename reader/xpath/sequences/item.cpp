#include "reader/xpath/sequences/item.h"

#include "indexfmt/text/typed_value.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

std::string_view string_of(const Item& item, std::string& buffer) {
  switch (item.type) {
    case ItemType::node: return string_value(*item.view, item.node, buffer);
    case ItemType::boolean: return item.number != 0 ? "true" : "false";
    case ItemType::number: return buffer = format_number(item.number);
    default: return item.text;
  }
}

double number_of(const Item& item) {
  std::string buffer;
  return item.is_node() || item.is_text() ? parse_number(string_of(item, buffer)) : item.number;
}

Item atomized(const Item& item) {
  if (!item.is_node()) return item;
  std::string buffer;
  return Item::of_text(std::string(string_of(item, buffer)), ItemType::untyped);
}

std::string_view describe(ItemType type) {
  switch (type) {
    case ItemType::node: return "a node";
    case ItemType::untyped: return "the text of a node";
    case ItemType::string: return "a string";
    case ItemType::boolean: return "a boolean";
    case ItemType::number: return "a number";
    case ItemType::date: return "an xs:date";
    default: return "an xs:dateTime";
  }
}

}  // namespace xylem::reader::xpath
