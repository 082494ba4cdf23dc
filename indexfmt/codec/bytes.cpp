#include "indexfmt/codec/bytes.h"

#include <fmt/core.h>

#include "xylem/error.h"

namespace xylem::indexfmt {

void throw_damaged(std::string_view origin, std::string_view what) {
  throw Error(
      ErrorCode::damaged,
      fmt::format("{} is damaged: {}. Restore it from a backup, or save the rest with `xylem salvage`",
                  origin, what));
}

}  // namespace xylem::indexfmt
