// From a position on the tape to the document that it was written for.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "indexfmt/catalog/stretches.h"
#include "reader/storage/store.h"

namespace xylem::reader {

/// The `documents` or the `runs` tables of all segments. Not safe to share between threads.
template <class Row>
class StretchTable {
 public:
  struct Place {
    size_t segment;
    uint64_t row;
  };

  StretchTable(const Store& store, std::string_view section_name)
      : store_(store), section_name_(section_name), tables_(store.files().size()) {}

  const indexfmt::Table& table(size_t segment) {
    std::optional<indexfmt::Table>& table = tables_[segment];
    if (!table) table.emplace(store_.segment(segment).section(section_name_), Row::kColumns);
    return *table;
  }

  Row row(Place place) { return Row::read(table(place.segment), place.row); }

  /// The first stretch that ends after `position`. It holds the position unless it also begins after it.
  std::optional<Place> first_ending_after(Lane lane, uint64_t position) {
    // A stretch is listed in the segment where it ends.
    for (size_t segment = store_.segment_holding(position, lane); segment < tables_.size(); ++segment) {
      const uint64_t found = table(segment).upper_bound(indexfmt::end_column(lane), position);
      if (found < table(segment).rows()) return Place{segment, found};
    }
    return std::nullopt;
  }

 private:
  const Store& store_;
  std::string_view section_name_;
  std::vector<std::optional<indexfmt::Table>> tables_;
};

}  // namespace xylem::reader
