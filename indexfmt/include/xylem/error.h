// The one exception that Xylem throws, and its causes.
#pragma once

#include <stdexcept>
#include <string>

namespace xylem {

/// Why an operation failed. The numbers are part of the C interface and never change.
enum class ErrorCode {
  usage = 1,         ///< an argument or option is wrong
  syntax = 2,        ///< a query does not parse; the message has a caret under the place
  not_found = 3,     ///< no such document, label, version, commit, tag or attachment
  not_an_index = 4,  ///< the path holds something else
  damaged = 5,       ///< an index file fails its checksum or contradicts itself
  too_new = 6,       ///< the index was written by a later release
  io = 7,            ///< the system refused a call
  bad_input = 8,     ///< a document, patch, schema or configuration cannot be taken
  limit = 9,         ///< a stated limit was passed
  locked = 10,       ///< another writer holds the index
  read_only = 11,    ///< a packed index cannot be written to
  cancelled = 12,    ///< the caller asked to stop
};

/// The one exception that Xylem's interfaces throw. `what()` names the cause, the place and the remedy.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace xylem
