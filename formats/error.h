// The exception for input that cannot be taken, with its place in the file.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>

namespace xylem::formats {

/// Where something stands in a file. Lines and columns count from 1; 0 means unknown.
struct Place {
  std::string file;
  uint64_t line = 0;
  uint64_t column = 0;

  /// `file:line:column`, as far as known.
  std::string describe() const {
    if (line == 0) return file;
    return file + ':' + std::to_string(line) + (column == 0 ? "" : ':' + std::to_string(column));
  }
};

/// Somebody else's file cannot be taken. This layer knows nothing of an index, so the layers above turn
/// this into a xylem::Error at their public interface.
class InputError : public std::runtime_error {
 public:
  enum class Kind { malformed, limit, io, usage };

  /// `problem` gives the cause and then the remedy.
  InputError(Kind kind, const Place& place, const std::string& problem)
      : std::runtime_error(place.file.empty() ? problem : place.describe() + ": " + problem), kind_(kind) {}

  Kind kind() const noexcept { return kind_; }

 private:
  Kind kind_;
};

/// Receives a warning that is ready to print. It may be called from any thread.
using Warn = std::function<void(const std::string&)>;

}  // namespace xylem::formats
