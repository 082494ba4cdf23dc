#include "indexfmt/catalog/stretches.h"

#include <algorithm>
#include <span>

namespace xylem::indexfmt {
namespace {

constexpr size_t kExtentColumns = 2 * kLanes.size();

template <size_t N>
void write_row(TableWriter& table, const Extent& stretch, const std::array<uint64_t, N>& rest) {
  std::array<uint64_t, kExtentColumns + N> row;
  for (const Lane lane : kLanes) {
    row[end_column(lane)] = stretch.begin[lane] + stretch.size[lane];
    row[size_column(lane)] = stretch.size[lane];
  }
  std::ranges::copy(rest, row.begin() + kExtentColumns);
  table.add(row);
}

Extent extent_in(std::span<const uint64_t> row) {
  Extent stretch;
  for (const Lane lane : kLanes) {
    stretch.size[lane] = row[size_column(lane)];
    stretch.begin[lane] = row[end_column(lane)] - stretch.size[lane];
  }
  return stretch;
}

}  // namespace

void DocumentRow::write_to(TableWriter& table) const {
  write_row(table, stretch,
            std::array{commit, version, raw(context),
                       uint64_t{is_large} | uint64_t{is_record} << 1 | uint64_t{is_no_part} << 2});
}

DocumentRow DocumentRow::read(const Table& table, uint64_t row) {
  std::array<uint64_t, kColumns> values;
  table.get_row(row, values);
  const std::span rest = std::span(values).subspan(kExtentColumns);
  return {extent_in(values),  rest[0],           rest[1], BlobId{rest[2]}, (rest[3] & 1) != 0,
          (rest[3] & 2) != 0, (rest[3] & 4) != 0};
}

void StretchRow::write_to(TableWriter& table) const { write_row(table, stretch, std::array{raw(document)}); }

StretchRow StretchRow::read(const Table& table, uint64_t row) {
  std::array<uint64_t, kColumns> values;
  table.get_row(row, values);
  return {extent_in(values), DocumentId{values.back()}};
}

}  // namespace xylem::indexfmt
