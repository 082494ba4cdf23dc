// The warnings of a run. A corpus often has the same flaw in every file, so those of one kind become one
// line.
#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.h"

namespace xylem::pipeline {

/// Safe to use from several threads.
class Warnings {
 public:
  explicit Warnings(formats::Warn warn) : warn_(std::move(warn)) {}

  /// `subject` is what this one is about, such as an entity's name, or empty. `message` is called only for
  /// the first of its `kind`, which is one of a few fixed words.
  void add(std::string_view kind, std::string_view subject, const std::function<std::string()>& message);

  /// Prints a line for each kind: its first message, how many there were, and some other subjects.
  void flush();

 private:
  struct Kind {
    std::string name;
    std::string message;
    uint64_t count = 0;
    std::vector<std::string> subjects;
  };

  formats::Warn warn_;
  std::mutex mutex_;
  std::vector<Kind> kinds_;
};

}  // namespace xylem::pipeline
