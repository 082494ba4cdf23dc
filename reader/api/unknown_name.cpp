#include "reader/api/unknown_name.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "reader/matching/edit_distance.h"
#include "xylem/error.h"

namespace xylem::reader {

void throw_unknown(std::string_view kind, std::string_view name, std::span<const std::string_view> known) {
  std::string all;
  std::string_view nearest;
  size_t least_edits = std::max<size_t>(2, name.size() / 2) + 1;
  for (const std::string_view candidate : known) {
    all.append(all.empty() ? "" : ", ").append(candidate);
    const bool is_short_form =
        name.size() >= 3 && (candidate.starts_with(name) || name.starts_with(candidate));
    const size_t edits = is_short_form ? 1 : edit_distance(name, candidate);
    if (edits >= least_edits) continue;
    least_edits = edits;
    nearest = candidate;
  }
  throw Error(
      ErrorCode::usage,
      fmt::format("there is no {} '{}'; {} {}s are {}", kind, name,
                  nearest.empty() ? "the" : fmt::format("did you mean '{}'? The", nearest), kind, all));
}

}  // namespace xylem::reader
