// A short name for `npos`, defined once, as each folder is compiled as one unit.
#pragma once

#include <cstddef>
#include <string_view>

namespace xylem::pipeline {

/// What a search in text gives if it finds nothing.
inline constexpr size_t kNone = std::string_view::npos;

}  // namespace xylem::pipeline
