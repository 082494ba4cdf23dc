// The one way to refuse a mistyped name: with the nearest that is known, and then all of them.
#pragma once

#include <span>
#include <string_view>

namespace xylem::reader {

/// Throws ErrorCode::usage. `kind` is a noun such as `field`, whose plural takes an `s`.
[[noreturn]] void throw_unknown(std::string_view kind, std::string_view name,
                                std::span<const std::string_view> known);

}  // namespace xylem::reader
