#include "indexfmt/codec/table.h"

#include <algorithm>
#include <cassert>

#include "indexfmt/codec/bit_pack.h"
#include "indexfmt/codec/search.h"

namespace xylem::indexfmt {
namespace {

// A directory entry is the group's offset, then for each column its base and the sum of the widths up to it.
constexpr size_t kOffsetBytes = 8;
constexpr size_t kColumnBytes = 10;
constexpr size_t kTrailerBytes = 8;

}  // namespace

void TableWriter::add(std::span<const uint64_t> row) {
  assert(row.size() == columns_);
  group_.insert(group_.end(), row.begin(), row.end());
  if (++rows_ % kTableGroupRows == 0) write_group();
}

void TableWriter::write_group() {
  put_fixed(directory_, sink_.size(), kOffsetBytes);
  std::string data;
  BitWriter bits(data, 64 * group_.size());
  unsigned widths = 0;
  for (size_t column = 0; column < columns_; ++column) {
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    for (size_t i = column; i < group_.size(); i += columns_) {
      least = std::min(least, group_[i]);
      most = std::max(most, group_[i]);
    }
    const unsigned width = bits_for(most - least);
    for (size_t i = column; i < group_.size(); i += columns_) bits.put_wide(group_[i] - least, width);
    widths += width;
    put_fixed(directory_, least, 8);
    put_fixed(directory_, widths, 2);
  }
  bits.finish();
  sink_.append(data);
  group_.clear();
}

void TableWriter::finish() {
  if (rows_ == 0) return;
  if (!group_.empty()) write_group();
  put_fixed(directory_, rows_, kTrailerBytes);
  sink_.append(directory_);
}

/// One column of one group.
struct Table::Column {
  uint64_t base;
  unsigned width;
  uint64_t first_bit;
  uint64_t rows;
  std::string_view bits;

  uint64_t operator[](uint64_t row) const { return base + read_bits(bits, first_bit + row * width, width); }
};

Table::Table(Region region, size_t columns) : columns_(columns) {
  if (region.empty()) return;
  const uint64_t body = region.size() - kTrailerBytes;
  rows_ = load_short(region.read(body, kTrailerBytes));
  const uint64_t groups = divide_up(rows_, kTableGroupRows);
  region.require(groups <= body / entry_size(), "a table has more rows than bytes");
  data_ = region.slice(0, body - groups * entry_size());
  directory_ = region.slice(data_.size(), groups * entry_size());
}

size_t Table::entry_size() const { return kOffsetBytes + columns_ * kColumnBytes; }

Table::Column Table::open_column(uint64_t group, size_t column) const {
  assert(group * kTableGroupRows < rows_ && column < columns_);
  const char* entry = directory_.read(group * entry_size(), entry_size()).data();
  const char* field = entry + kOffsetBytes + column * kColumnBytes;
  const unsigned before = column == 0 ? 0 : load<uint16_t>(field - 2);
  const unsigned width = load<uint16_t>(field + 8) - before;
  data_.require(width <= 64, "a table column is too wide");
  const uint64_t rows = std::min<uint64_t>(kTableGroupRows, rows_ - group * kTableGroupRows);
  const uint64_t first_bit = before * rows;
  return {load<uint64_t>(field), width, first_bit % 8, rows,
          data_.read(load<uint64_t>(entry) + first_bit / 8, divide_up(first_bit % 8 + width * rows, 8))};
}

uint64_t Table::get(uint64_t row, size_t column) const {
  data_.require(row < rows_, "a table lacks a row");
  return open_column(row / kTableGroupRows, column)[row % kTableGroupRows];
}

void Table::get_row(uint64_t row, std::span<uint64_t> out) const {
  assert(out.size() <= columns_);
  data_.require(row < rows_, "a table lacks a row");
  const uint64_t group = row / kTableGroupRows;
  const uint64_t rows = std::min<uint64_t>(kTableGroupRows, rows_ - group * kTableGroupRows);
  const std::string_view entry = directory_.read(group * entry_size(), entry_size());
  const std::string_view bits =
      data_.read(load<uint64_t>(entry.data()), packed_size(rows, load<uint16_t>(&entry[entry.size() - 2])));
  unsigned before = 0;
  for (size_t column = 0; column < out.size(); ++column) {
    const char* field = entry.data() + kOffsetBytes + column * kColumnBytes;
    const unsigned width = load<uint16_t>(field + 8) - before;
    data_.require(width <= 64, "a table column is too wide");
    out[column] =
        load<uint64_t>(field) + read_bits(bits, before * rows + row % kTableGroupRows * width, width);
    before += width;
  }
}

void Table::get_rows(uint64_t first, size_t column, std::span<uint64_t> out) const {
  data_.require(first <= rows_ && out.size() <= rows_ - first, "a table lacks a row");
  for (size_t done = 0; done < out.size();) {
    const Column values = open_column((first + done) / kTableGroupRows, column);
    for (uint64_t row = (first + done) % kTableGroupRows; row < values.rows && done < out.size(); ++row)
      out[done++] = values[row];
  }
}

uint64_t Table::upper_bound(size_t column, uint64_t value, uint64_t from) const {
  const auto begins_above = [&](uint64_t group) {
    const uint64_t base_at = group * entry_size() + kOffsetBytes + column * kColumnBytes;
    return load<uint64_t>(directory_.read(base_at, 8).data()) > value;
  };
  const uint64_t all = divide_up(rows_, kTableGroupRows);
  const uint64_t groups = from == 0 ? first_where(0, all, begins_above)
                                    : first_near_where(from / kTableGroupRows, all, begins_above);
  if (groups == 0) return 0;
  const Column values = open_column(groups - 1, column);
  // The last row that is not above, by halving without a branch, since none could be predicted.
  uint64_t row = 0;
  for (uint64_t left = values.rows; left > 1; left -= left / 2)
    row += values[row + left / 2] <= value ? left / 2 : 0;
  return (groups - 1) * kTableGroupRows + row + 1;
}

}  // namespace xylem::indexfmt
