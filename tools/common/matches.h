#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "formats/output/rows.h"
#include "xylem/search.h"

namespace xylem::tools {

/// The field `matches`: `[[begin,end],...]`, in code points.
inline formats::Cell::Json matches_of(const Hit& hit) {
  const auto characters = [&](uint64_t bytes) {
    return std::ranges::count_if(std::string_view(hit.snippet).substr(0, bytes),
                                 [](char c) { return (c & 0xC0) != 0x80; });
  };
  std::string json = "[";
  for (const auto& [begin, end] : hit.matches) {
    json += fmt::format("{}[{},{}]", json.size() > 1 ? "," : "", characters(begin), characters(end));
  }
  return {json + ']'};
}

/// The field `passage`: a label.
inline std::string passage_of(const Hit& hit) { return hit.passage.value_or(hit.node).label(); }

}  // namespace xylem::tools
