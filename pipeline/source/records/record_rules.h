// The patterns that say what a record is, what it is called, and which records an update removes.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/source/source_options.h"

namespace xylem::pipeline {

/// `a/b`, `/a/b` or `a/@k`. A step is a name as written, or `*`.
struct PathPattern {
  std::vector<std::string> steps;
  std::string attribute;
  bool is_rooted = false;

  /// Throws InputError, which names `setting`, if `text` is no such path.
  static PathPattern parse(std::string_view text, std::string_view setting);

  /// Whether its steps are the end of `path`, or all of it if the pattern is rooted.
  bool matches(std::span<const std::string> path) const;

  bool matches_step(size_t step, std::string_view name) const {
    return steps[step] == name || steps[step] == "*";
  }
};

class RecordRules {
 public:
  /// Throws InputError for a pattern or a template that makes no sense.
  explicit RecordRules(const SourceOptions& options);

  /// Whether files are cut into records at all.
  bool are_used() const { return !records_.empty(); }

  bool is_record(std::span<const std::string> path) const;

  /// Whether a pattern spells out `name` as that of a record or of what lists deletions.
  bool mentions(std::string_view name) const;

  /// The alternatives of a key such as `id | */id`; none if there is no key.
  std::span<const PathPattern> key() const { return key_; }

  /// Null if there is none.
  const PathPattern* deletion() const { return deletion_.steps.empty() ? nullptr : &deletion_; }

  const std::string& key_text() const { return key_text_; }

  std::string name(std::string_view key, std::string_view element, std::string_view file) const;

 private:
  std::vector<PathPattern> records_;
  std::string key_text_;
  std::vector<PathPattern> key_;
  PathPattern deletion_;
  std::string template_;
};

}  // namespace xylem::pipeline
