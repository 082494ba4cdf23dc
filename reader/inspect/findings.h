// Collects the problems that `verify` finds, so that it can go on after each.
#pragma once

#include <string>
#include <string_view>
#include <unordered_set>

#include "reader/inspect/verify.h"
#include "xylem/error.h"

namespace xylem::reader {

/// A message of ErrorCode::damaged without the remedy, which is its last sentence.
inline std::string cause_of(const Error& error) {
  const std::string_view message = error.what();
  return std::string(message.substr(0, message.rfind(". ")));
}

/// Turns the damage that checks throw into a list of problems.
class Findings {
 public:
  explicit Findings(const VerifyListener& listener) : listener_(listener) {}

  uint64_t count() const { return count_; }

  void add(const std::string& problem) {
    if (seen_.size() == kRemembered) seen_.clear();
    if (!seen_.insert(problem).second) return;
    ++count_;
    if (listener_.problem) listener_.problem(problem);
  }

  void poll() {
    if (listener_.poll && ++polls_ % 64 == 0) listener_.poll();
  }

  template <class Check>
  bool passes(Check check) {
    poll();
    try {
      check();
      return true;
    } catch (const Error& error) {
      if (error.code() != ErrorCode::damaged) throw;
      add(cause_of(error));
      return false;
    }
  }

 private:
  static constexpr size_t kRemembered = 100'000;

  const VerifyListener& listener_;
  std::unordered_set<std::string> seen_;
  uint64_t count_ = 0;
  uint64_t polls_ = 0;
};

}  // namespace xylem::reader
