// A content model reduced to how often each name may occur in it.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/schema/schema.h"

namespace xylem::formats {

struct CountedChild {
  std::string_view name;
  Schema::Child child;
};

/// One entry for each distinct name, in the order of first mention.
using ChildCounts = std::vector<CountedChild>;

ChildCounts sequence_of(std::span<const ChildCounts> parts);
ChildCounts choice_of(std::span<const ChildCounts> parts);

/// `counts` from `least` to `most` times over.
ChildCounts repeated(ChildCounts counts, uint32_t least, uint32_t most);

std::vector<Schema::Child> children_of(const ChildCounts& counts);

}  // namespace xylem::formats
