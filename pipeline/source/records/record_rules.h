// The patterns that say what a record is, what it is called, and which records an update removes.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/source/records/pattern_tracker.h"
#include "pipeline/source/source_options.h"

namespace xylem::pipeline {

class RecordRules {
 public:
  /// Throws InputError for a pattern or a template that makes no sense.
  explicit RecordRules(const SourceOptions& options);

  /// Whether files are cut into records at all.
  bool are_used() const { return !records_.empty(); }

  std::span<const PathPattern> records() const { return records_; }

  /// The alternatives of a key such as `id | */id`, each anchored at the record; none if there is no key.
  std::span<const PathPattern> key() const { return key_; }

  std::span<const PathPattern> deletions() const { return deletions_; }

  /// The attribute that tells the version of a key, or nothing.
  const std::string& version_attribute() const { return version_attribute_; }

  /// Whether an element that `pattern` of `records` leads to is a record. What lists the deletions is none,
  /// unless the pattern says so by name.
  bool is_record(const PathPattern& pattern, std::string_view name) const;

  /// The same by the names on the path alone, for an element whose start tag cannot be read.
  bool may_be_record(std::span<const std::string> path) const;

  /// Whether a pattern spells out `name` as that of a record or of what lists deletions.
  bool mentions(std::string_view name) const;

  const std::string& key_text() const { return key_text_; }

  std::string name(std::string_view key, std::string_view element, std::string_view file) const;

 private:
  std::vector<PathPattern> records_;
  std::string key_text_;
  std::vector<PathPattern> key_;
  std::vector<PathPattern> deletions_;
  std::string version_attribute_;
  std::string template_;
};

}  // namespace xylem::pipeline
