// Errors and warnings about input, with their places.
#pragma once

#include <cstdint>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

#include "formats/error.h"
#include "pipeline/source/parsing/markup_scanner.h"
#include "pipeline/source/parsing/window.h"

namespace xylem::pipeline {

/// The warnings of a run, one for each topic. Safe to use from several threads.
class Warnings {
 public:
  explicit Warnings(formats::Warn warn) : warn_(std::move(warn)) {}

  /// True the first time only, and never once there have been too many topics.
  bool claim(const std::string& topic);

  void print(const std::string& message);

 private:
  formats::Warn warn_;
  std::mutex mutex_;
  std::set<std::string> topics_;
};

/// Speaks about the markup that is being read in a window.
class Diagnostics {
 public:
  Diagnostics(Window& window, Warnings& warnings, bool strict)
      : window_(window), warnings_(warnings), strict_(strict) {}

  bool is_strict() const { return strict_; }

  /// Messages are placed here from now on.
  void point_at(uint64_t offset) { offset_ = offset; }
  uint64_t offset() const { return offset_; }
  formats::Place place() const;

  [[noreturn]] void fail(const std::string& problem) const;

  /// `what` is past the limit of `limit`, which `option` raises.
  [[noreturn]] void fail_limit(std::string_view what, const std::string& limit,
                               std::string_view option) const;

  /// Fails if the text at the current offset stands for bytes that are wrong in the encoding.
  void check_encoding() const;

  /// Explains why Expat stopped. `open_name` is that of the innermost open element, which begins at
  /// `open_offset`.
  [[noreturn]] void fail_syntax(const MarkupScanner::Failure& failure, std::string_view open_name,
                                uint64_t open_offset);

  void warn(const std::string& topic, const std::string& problem) const;

  /// Something that XML forbids but that has one meaning: an error if strict, else a warning that says how it
  /// is `taken`.
  void near_miss(const std::string& topic, const std::string& problem, std::string_view taken) const;

 private:
  Window& window_;
  Warnings& warnings_;
  bool strict_;
  uint64_t offset_ = 0;
};

/// Somebody else's text, cut to a length that suits a message.
std::string excerpt(std::string_view text);

}  // namespace xylem::pipeline
