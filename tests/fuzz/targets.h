// One function for each parser that reads what others wrote. Each returns whether its input was accepted, and
// throws only if Xylem did something wrong.
#pragma once

#include <map>
#include <string_view>

namespace xylem::test {

using FuzzTarget = bool (*)(std::string_view input);

/// By the name of their folder of seeds.
///
/// The input of `index` is a list of changes to the format sample, three bytes each: an offset into its
/// files, taken together, and what to add to the byte there. All checksums are then made right again, as a
/// stranger would.
const std::map<std::string_view, FuzzTarget>& fuzz_targets();

}  // namespace xylem::test
