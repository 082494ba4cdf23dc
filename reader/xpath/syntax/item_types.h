// The types of items, and what the parser knows of an expression's value.
#pragma once

#include <cstdint>
#include <initializer_list>

namespace xylem::reader::xpath {

/// The shape of a value. All but `items` are those of XPath 1.0 or near them, and have a fast path.
enum class Type : uint8_t {
  nodes,    ///< in document order, each once; of the context's document, or of all where there is none
  strings,  ///< what distinct-values() gives for such nodes
  boolean,
  number,
  string,
  date,   ///< a number of seconds that remembers its spelling
  items,  ///< any sequence
};

/// `untyped` is the text of a node, which takes the type of what it is compared with.
enum class ItemType : uint8_t { node, untyped, string, boolean, number, date, date_time };

/// What a value can be cast to. The three kinds of number are all held as doubles.
enum class AtomicType : uint8_t { untyped, string, boolean, integer, decimal, double_, date, date_time };

constexpr ItemType item_type_of(AtomicType type) {
  switch (type) {
    case AtomicType::untyped: return ItemType::untyped;
    case AtomicType::string: return ItemType::string;
    case AtomicType::boolean: return ItemType::boolean;
    case AtomicType::date: return ItemType::date;
    case AtomicType::date_time: return ItemType::date_time;
    default: return ItemType::number;
  }
}

/// The types that the items of a sequence may have.
class ItemTypes {
 public:
  constexpr ItemTypes() = default;
  constexpr ItemTypes(std::initializer_list<ItemType> types) {
    for (const ItemType type : types) bits_ |= bit(type);
  }

  constexpr bool has(ItemType type) const { return (bits_ & bit(type)) != 0; }
  constexpr bool is_only(ItemType type) const { return bits_ == bit(type); }
  constexpr bool is_within(ItemTypes others) const { return (bits_ & ~others.bits_) == 0; }

  constexpr ItemTypes operator|(ItemTypes others) const {
    others.bits_ |= bits_;
    return others;
  }

  /// With the text of nodes in their place.
  constexpr ItemTypes atomized() const {
    ItemTypes atomic = *this;
    atomic.bits_ &= ~bit(ItemType::node);
    return has(ItemType::node) ? atomic | ItemTypes{ItemType::untyped} : atomic;
  }

 private:
  static constexpr uint32_t bit(ItemType type) { return 1U << static_cast<uint32_t>(type); }

  uint32_t bits_ = 0;
};

}  // namespace xylem::reader::xpath
