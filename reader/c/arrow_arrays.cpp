#include "reader/c/arrow_arrays.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <memory>

#include "indexfmt/text/utf8.h"
#include "reader/c/batches.h"

namespace xylem::c {
namespace {

constexpr int64_t kNullable = 2;

bool is_list(FieldType type) { return type == FieldType::list || type == FieldType::tokens; }

/// Owns the children of a schema or an array, but for those that the consumer has moved out.
template <class Struct>
struct Parent {
  Parent() = default;
  Parent(const Parent&) = delete;
  ~Parent() {
    for (Struct& child : children) {
      if (child.release != nullptr) child.release(&child);
    }
  }

  std::vector<Struct> children;
  std::vector<Struct*> pointers;
};

struct SchemaParts : Parent<ArrowSchema> {
  std::string name;
};

struct ArrayParts : Parent<ArrowArray> {
  std::vector<char> validity;
  std::vector<int32_t> ends;
  std::vector<char> values;
  std::vector<const void*> buffers;
};

/// Completes `made`, which then owns `parts`.
template <class Struct, class Parts>
Struct owning(Struct made, std::unique_ptr<Parts> parts) {
  for (Struct& child : parts->children) parts->pointers.push_back(&child);
  made.n_children = std::ssize(parts->pointers);
  made.children = parts->pointers.data();
  made.private_data = parts.release();
  made.release = [](Struct* released) {
    delete static_cast<Parts*>(released->private_data);
    released->release = nullptr;
  };
  return made;
}

ArrowSchema schema_of(const char* format, std::string name, std::unique_ptr<SchemaParts> parts) {
  parts->name = std::move(name);
  const ArrowSchema schema{.format = format, .name = parts->name.c_str(), .flags = kNullable};
  return owning(schema, std::move(parts));
}

const char* format_of(FieldType type) {
  switch (type) {
    case FieldType::integer: return "l";
    case FieldType::number: return "g";
    case FieldType::boolean: return "b";
    case FieldType::date: return "tsm:";
    default: return is_list(type) ? "+l" : "u";
  }
}

/// An array has a buffer for validity, then one for ends if it has any, then one for its values.
ArrowArray array_of(int64_t length, int64_t nulls, bool has_values, std::unique_ptr<ArrayParts> parts) {
  parts->buffers.push_back(nulls > 0 ? parts->validity.data() : nullptr);
  if (!parts->ends.empty()) parts->buffers.push_back(parts->ends.data());
  parts->values.reserve(1);  // some consumers refuse a null pointer, even to no bytes
  if (has_values) parts->buffers.push_back(parts->values.data());
  const ArrowArray array{.length = length,
                         .null_count = nulls,
                         .n_buffers = std::ssize(parts->buffers),
                         .buffers = parts->buffers.data()};
  return owning(array, std::move(parts));
}

void append_bit(std::vector<char>& bits, int64_t place, bool bit) {
  if (place % 8 == 0) bits.push_back(0);
  bits.back() = static_cast<char>(bits.back() | (bit ? 1 << (place % 8) : 0));
}

std::string as_utf8(std::string_view name) {
  std::string valid;
  for (size_t at = 0; at < name.size();) {
    const size_t begin = at;
    if (indexfmt::next_character(name, at) >= 0) {
      valid.append(name, begin, at - begin);
    } else {
      valid += fmt::format("\\x{:02x}", static_cast<uint8_t>(name[begin]));
      at = begin + 1;
    }
  }
  return valid;
}

template <class T>
T value_in(const Cell& cell) {
  if (std::holds_alternative<std::monostate>(cell)) return {};
  if (const auto* value = std::get_if<T>(&cell)) return *value;
  throw Error(ErrorCode::usage,
              "the values are of several types, and an Arrow column has one; apply string()");
}

std::string spelling_of(const Cell& cell) {
  if (const auto* integer = std::get_if<int64_t>(&cell)) return std::to_string(*integer);
  if (const auto* number = std::get_if<double>(&cell)) return to_string(Item(*number));
  if (const auto* truth = std::get_if<bool>(&cell)) return to_string(Item(*truth));
  return {};
}

}  // namespace

template <class Number>
void ArrowColumn::add_fixed(Number number) {
  const auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
  values_.insert(values_.end(), bytes.begin(), bytes.end());
}

void ArrowColumn::add_text(std::string_view text) {
  if (text.size() > INT32_MAX - values_.size())
    throw Error(ErrorCode::limit, "a cell is past Arrow's limit of 2 GB; choose smaller elements");
  values_.insert(values_.end(), text.begin(), text.end());
  text_ends_.push_back(static_cast<int32_t>(values_.size()));
}

void ArrowColumn::add(const Cell& cell) {
  assert(type_ != FieldType::any);
  const auto* text = std::get_if<std::string>(&cell);
  if (type_ == FieldType::integer) {
    add_fixed(value_in<int64_t>(cell));
  } else if (type_ == FieldType::number) {
    const auto* integer = std::get_if<int64_t>(&cell);
    add_fixed(integer != nullptr ? static_cast<double>(*integer) : value_in<double>(cell));
  } else if (type_ == FieldType::boolean) {
    append_bit(values_, length_, value_in<bool>(cell));
  } else if (type_ == FieldType::date) {
    add_fixed<int64_t>(text != nullptr ? std::llround(seconds_of_date(*text) * 1000) : 0);
  } else if (is_list(type_)) {
    if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
      for (const std::string& entry : *list) add_text(entry);
    }
    list_ends_.push_back(static_cast<int32_t>(text_ends_.size() - 1));
  } else if (text == nullptr) {
    add_text(spelling_of(cell));
  } else {
    const bool may_be_bytes = type_ == FieldType::name && !std::ranges::all_of(*text, indexfmt::is_ascii);
    may_be_bytes ? add_text(as_utf8(*text)) : add_text(*text);
  }
  const bool is_empty = std::holds_alternative<std::monostate>(cell);
  append_bit(validity_, length_++, !is_empty);
  nulls_ += is_empty ? 1 : 0;
}

ArrowArray ArrowColumn::into_array() && {
  auto parts = std::make_unique<ArrayParts>();
  parts->values = std::move(values_);
  const int64_t texts = std::ssize(text_ends_) - 1;
  if (is_list(type_) || texts > 0) parts->ends = std::move(text_ends_);
  if (is_list(type_)) {
    auto lists = std::make_unique<ArrayParts>();
    lists->children.reserve(1);
    lists->children.push_back(array_of(texts, 0, true, std::move(parts)));
    lists->ends = std::move(list_ends_);
    parts = std::move(lists);
  }
  parts->validity = std::move(validity_);
  return array_of(length_, nulls_, !is_list(type_), std::move(parts));
}

ArrowSchema arrow_schema(std::span<const FieldInfo> fields) {
  auto all = std::make_unique<SchemaParts>();
  all->children.reserve(fields.size());
  for (const FieldInfo& field : fields) {
    auto parts = std::make_unique<SchemaParts>();
    parts->children.reserve(1);
    if (is_list(field.type))
      parts->children.push_back(schema_of("u", "item", std::make_unique<SchemaParts>()));
    all->children.push_back(schema_of(format_of(field.type), as_utf8(field.name), std::move(parts)));
  }
  return schema_of("+s", "", std::move(all));
}

ArrowArray arrow_batch(std::vector<ArrowColumn> columns, int64_t rows) {
  auto all = std::make_unique<ArrayParts>();
  all->children.reserve(columns.size());
  for (ArrowColumn& column : columns) all->children.push_back(std::move(column).into_array());
  return array_of(rows, 0, false, std::move(all));
}

}  // namespace xylem::c
