// A table of 64-bit integers with constant-time access. Rows are stored in groups, and within a group each
// column is bit-packed as differences from its smallest value.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "indexfmt/segment/region.h"
#include "indexfmt/segment/sink.h"

namespace xylem::indexfmt {

inline constexpr size_t kTableGroupRows = 128;

class TableWriter {
 public:
  /// The table must be all that `sink` holds. A table without rows takes no bytes.
  TableWriter(Sink& sink, size_t columns) : sink_(sink), columns_(columns) {}

  void add(std::span<const uint64_t> row);
  void finish();

 private:
  void write_group();

  Sink& sink_;
  size_t columns_;
  uint64_t rows_ = 0;
  std::vector<uint64_t> group_;
  std::string directory_;
};

class Table {
 public:
  Table() = default;
  Table(Region region, size_t columns);

  uint64_t rows() const { return rows_; }
  uint64_t get(uint64_t row, size_t column) const;
  void get_row(uint64_t row, std::span<uint64_t> out) const;

  /// One column of the rows from `first` on.
  void get_rows(uint64_t first, size_t column, std::span<uint64_t> out) const;

  /// The first row whose value exceeds `value`, or `rows()`. The column must never decrease. Where the
  /// answer is known to lie at or soon after a row, `from` makes it quicker.
  uint64_t upper_bound(size_t column, uint64_t value, uint64_t from = 0) const;

 private:
  struct Column;

  size_t entry_size() const;
  Column open_column(uint64_t group, size_t column) const;

  Region data_;
  Region directory_;
  size_t columns_ = 0;
  uint64_t rows_ = 0;
};

}  // namespace xylem::indexfmt
