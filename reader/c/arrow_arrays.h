// Lays the cells of a batch out as Arrow arrays, and describes their types.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "reader/c/arrow_abi.h"
#include "xylem/rows.h"

namespace xylem::c {

/// The cells of one field.
class ArrowColumn {
 public:
  /// REQUIRES: `type` is not `any`.
  explicit ArrowColumn(FieldType type) : type_(type) {}

  /// A text field spells whatever it is given. Others throw ErrorCode::usage for a cell of another type.
  void add(const Cell& cell);

  size_t bytes() const { return values_.size() + 4 * (text_ends_.size() + list_ends_.size()); }

  ArrowArray into_array() &&;

 private:
  void add_text(std::string_view text);

  template <class Number>
  void add_fixed(Number number);

  FieldType type_;
  int64_t length_ = 0;
  int64_t nulls_ = 0;
  std::vector<char> validity_;  // a bit for each cell
  std::vector<char> values_;    // numbers, bits, or the bytes of all texts
  std::vector<int32_t> text_ends_ = {0};
  std::vector<int32_t> list_ends_ = {0};  // among the texts
};

/// A struct with a child for each field. REQUIRES: no type is `any`.
ArrowSchema arrow_schema(std::span<const FieldInfo> fields);

/// Likewise, for columns of `rows` cells each.
ArrowArray arrow_batch(std::vector<ArrowColumn> columns, int64_t rows);

}  // namespace xylem::c
