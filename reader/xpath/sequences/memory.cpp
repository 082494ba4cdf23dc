#include "reader/xpath/sequences/memory.h"

#include <fmt/core.h>

#include "xylem/error.h"

namespace xylem::reader::xpath {
namespace {

constexpr size_t kMostHeldMebibytes = 512;
constexpr size_t kLongestStringMebibytes = 32;

}  // namespace

void MemoryBudget::Share::add(size_t bytes) {
  if (budget_ == nullptr) return;
  bytes_ += bytes;
  budget_->used_ += bytes;
  if (budget_->used_ <= kMostHeldMebibytes << 20) return;
  throw Error(ErrorCode::limit,
              fmt::format("the sequences that the query must hold are past the limit of {} MiB; filter them "
                          "before they are sorted, reversed or kept in a variable [XPDY0130]",
                          kMostHeldMebibytes));
}

void check_built_string(size_t bytes) {
  if (bytes <= kLongestStringMebibytes << 20) return;
  throw Error(ErrorCode::limit,
              fmt::format("a string that the query builds is past the limit of {} MiB; give "
                          "its parts as a sequence [XPDY0130]",
                          kLongestStringMebibytes));
}

}  // namespace xylem::reader::xpath
