// The boundary of the writing interface, where the errors of other layers become xylem::Error.
#pragma once

#include <filesystem>

#include "formats/error.h"
#include "xylem/error.h"

namespace xylem::pipeline {

inline Error to_error(const formats::InputError& error) {
  using Kind = formats::InputError::Kind;
  const Kind kind = error.kind();
  return {kind == Kind::limit   ? ErrorCode::limit
          : kind == Kind::io    ? ErrorCode::io
          : kind == Kind::usage ? ErrorCode::usage
                                : ErrorCode::bad_input,
          error.what()};
}

/// Runs a public call, so that whatever fails in it comes out as xylem::Error.
template <class Work>
auto guarded(Work work) {
  try {
    return work();
  } catch (const formats::InputError& error) {
    throw to_error(error);
  } catch (const std::filesystem::filesystem_error& error) {
    throw Error(ErrorCode::io, error.what());
  }
}

}  // namespace xylem::pipeline
