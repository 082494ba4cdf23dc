// A filter such as `year>=2015`, read as ranges of a column's keys.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reader/storage/store.h"

namespace xylem::reader {

/// A document meets it if any of its keys lies in any of the ranges.
struct Condition {
  struct Range {
    std::string begin;
    std::optional<std::string> end;  ///< not included; unset for no limit
  };

  const indexfmt::Column* column;
  std::vector<Range> ranges;
};

/// All must be met. The `=` filters on one column make one condition together. Throws ErrorCode::usage.
std::vector<Condition> parse_filters(const Store& store, std::span<const std::string> filters);

}  // namespace xylem::reader
