// Lets a test compare the message with which input is refused.
#pragma once

#include <string>

#include "formats/error.h"

namespace xylem::test {

/// The message of the InputError that `work` throws, or "taken".
template <class Work>
std::string refusal(Work work) {
  try {
    work();
  } catch (const formats::InputError& error) {
    return error.what();
  }
  return "taken";
}

}  // namespace xylem::test
