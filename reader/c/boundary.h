// What every function of the C interface does at its edge: check pointers, and turn exceptions into codes.
#pragma once

#include <string>

#include "xylem/error.h"
#include "xylem/xylem.h"

namespace xylem::c {

/// Keeps the message of the exception that is being handled, and returns its code.
xylem_status report_exception() noexcept;

template <class Work>
xylem_status guarded(Work work) noexcept {
  try {
    work();
    return XYLEM_OK;
  } catch (...) {
    return report_exception();
  }
}

[[noreturn]] void misuse(const std::string& problem);

/// An argument that may not be null.
template <class T>
T* given(T* pointer, const char* name) {
  if (pointer == nullptr) misuse(std::string("`") + name + "` is NULL");
  return pointer;
}

/// Stores what `work` returns in `*output`, which is zero if it fails.
template <class T, class Work>
xylem_status produce(T* output, Work work) noexcept {
  return guarded([&] {
    if (output == nullptr) misuse("the pointer for the result is NULL");
    *output = {};
    *output = work();
  });
}

}  // namespace xylem::c
