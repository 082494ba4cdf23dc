// Errors and warnings about input, with their places.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/error.h"
#include "pipeline/source/parsing/markup_scanner.h"
#include "pipeline/source/parsing/warnings.h"
#include "pipeline/source/parsing/window.h"

namespace xylem::pipeline {

enum class Tolerance {
  strict,     ///< near misses are errors
  input,      ///< they are warnings, and an error says if `--repair` would help
  repair,     ///< and what repair.h lists is read too
  edit_text,  ///< like `input`, where there is no `--repair`
};

/// Speaks about the markup that is being read in a window.
class Diagnostics {
 public:
  Diagnostics(Window& window, Warnings& warnings, Tolerance tolerance)
      : window_(window), warnings_(warnings), tolerance_(tolerance) {}

  bool is_strict() const { return tolerance_ == Tolerance::strict; }
  bool repairs() const { return tolerance_ == Tolerance::repair; }

  /// Messages are placed here from now on.
  void point_at(uint64_t offset) { offset_ = offset; }
  uint64_t offset() const { return offset_; }
  formats::Place place() const;

  [[noreturn]] void fail(const std::string& problem) const;

  /// The same for a fault that `--repair` reads.
  [[noreturn]] void fail_repairable(const std::string& problem) const;

  /// `what` is past the limit of `limit`, which `option` raises.
  [[noreturn]] void fail_limit(std::string_view what, const std::string& limit,
                               std::string_view option) const;

  /// Fails if the text at the current offset stands for bytes that are wrong in the encoding.
  void check_encoding() const;

  /// Explains why Expat stopped. `open_name` is that of the innermost open element, which begins at
  /// `open_offset`.
  [[noreturn]] void fail_syntax(const MarkupScanner::Failure& failure, std::string_view open_name,
                                uint64_t open_offset);

  /// `kind` and `subject` are as for Warnings.
  void warn(std::string_view kind, const std::string& problem, std::string_view subject = {}) const;

  /// Something that XML forbids but that has one meaning: an error if strict, else a warning that says how it
  /// is `taken`.
  void near_miss(std::string_view kind, const std::string& problem, std::string_view taken,
                 std::string_view subject = {}) const;

 private:
  Window& window_;
  Warnings& warnings_;
  Tolerance tolerance_;
  uint64_t offset_ = 0;
};

/// Somebody else's text, cut to a length that suits a message.
std::string excerpt(std::string_view text);

}  // namespace xylem::pipeline
