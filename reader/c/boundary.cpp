#include "reader/c/boundary.h"

#include <new>

namespace xylem::c {
namespace {

static_assert(XYLEM_USAGE == static_cast<int>(ErrorCode::usage) &&
              XYLEM_LIMIT == static_cast<int>(ErrorCode::limit) &&
              XYLEM_CANCELLED == static_cast<int>(ErrorCode::cancelled));

constexpr const char* kNoMemory = "out of memory";

thread_local std::string message_text;
thread_local const char* message = "";

xylem_status report(xylem_status status, const char* text) noexcept {
  try {
    message = (message_text = text).c_str();
  } catch (const std::bad_alloc&) {
    message = kNoMemory;
  }
  return status;
}

}  // namespace

xylem_status report_exception() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return report(static_cast<xylem_status>(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    return report(XYLEM_NO_MEMORY, kNoMemory);
  } catch (const std::exception& error) {
    return report(XYLEM_INTERNAL, error.what());
  } catch (...) {
    return report(XYLEM_INTERNAL, "an unknown failure");
  }
}

void misuse(const std::string& problem) { throw Error(ErrorCode::usage, problem); }

}  // namespace xylem::c

const char* xylem_version() { return XYLEM_VERSION; }
const char* xylem_message() { return xylem::c::message; }
