#include "pipeline/commit/resources.h"

#include <sched.h>

#include <cassert>

namespace xylem::pipeline {
namespace {

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

}  // namespace

Budget::Budget(uint64_t total) {
  constexpr uint64_t kProgramAndBuffers = uint64_t{12} << 20;
  assert(total > kProgramAndBuffers);
  builder = merge = (total - kProgramAndBuffers) * 3 / 8;
  parsed = deferred = total / 16;
  name_filter = total / 32;
}

Resources::Resources(const WriterOptions& given, const std::filesystem::path& folder)
    : options(given),
      budget(given.memory),
      spill_place{folder, budget.deferred},
      threads(given.threads != 0 ? given.threads : usable_cores()) {}

void Resources::poll() const {
  if (options.cancelled && options.cancelled())
    throw Error(ErrorCode::cancelled, "interrupted; what was not committed is dropped");
}

}  // namespace xylem::pipeline
