// The limit on nesting that both query languages share. Parsing and evaluation recurse, so it guards the
// stack.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>

#include "xylem/error.h"

namespace xylem::reader {

class NestingLimit {
 public:
  explicit NestingLimit(uint64_t levels) : levels_(levels) {
    if (levels > kMost)
      throw Error(ErrorCode::usage, fmt::format("--limit-nesting can be at most {}", kMost));
  }

  bool allows(uint64_t depth) const { return depth <= levels_; }

  std::string refusal() const {
    return fmt::format("the query nests deeper than the limit of {}; simplify it{}", levels_,
                       levels_ < kMost ? ", or raise the limit with --limit-nesting" : "");
  }

 private:
  static constexpr uint64_t kMost = 400;

  uint64_t levels_;
};

}  // namespace xylem::reader
