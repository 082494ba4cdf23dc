// Errors that point at a place in the query, whether they are found in parsing or in evaluation.
#pragma once

#include <string_view>

#include "xylem/error.h"

namespace xylem::reader::xpath {

/// Throws ErrorCode::syntax, with a caret under byte `at` of the query.
[[noreturn]] void throw_syntax(std::string_view query, size_t at, std::string_view message);

/// The place that an error is blamed on.
struct Site {
  std::string_view query;
  size_t at = 0;

  /// As `throw_syntax`. `code` is the W3C's name for the error, such as XPTY0004.
  [[noreturn]] void fail(std::string_view code, std::string_view message) const;

  /// Runs `action`, and points its errors of syntax and usage at this place.
  template <class Action>
  auto blame(Action action) const {
    try {
      return action();
    } catch (const Error& error) {
      if (error.code() != ErrorCode::syntax && error.code() != ErrorCode::usage) throw;
      throw_syntax(query, at, error.what());
    }
  }
};

/// Whether the error comes of the query's values. Work that is done only to save time gives up on such an
/// error, as plain evaluation may never meet it.
inline bool is_of_values(const Error& error) {
  return error.code() == ErrorCode::syntax || error.code() == ErrorCode::limit;
}

}  // namespace xylem::reader::xpath
