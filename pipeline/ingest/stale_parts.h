// When a file is indexed again and holds fewer documents without keys than before, this removes the others.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "pipeline/ingest/ingest.h"

namespace xylem::pipeline {

class StaleParts {
 public:
  StaleParts(Workspace& workspace, Ingest& ingest);

  /// Call it after the ingest has had the part.
  void note(const Part& part);

  /// What was skipped as bad is not gone, so only a file that was read whole loses documents.
  /// `path` is empty if the input was no file.
  void end_file(bool was_read_whole, const std::filesystem::path& path = {});

  /// Hands the removals to the ingest. Call it before `Ingest::drain`.
  void remove();

 private:
  void find_parts_of(const std::string& file, const std::filesystem::path& path);
  bool may_be_part(const std::string& file, std::string_view number, const std::filesystem::path& path) const;

  Ingest& ingest_;
  std::shared_ptr<Corpus> before_;  // the index as the run found it; null if it was empty
  std::optional<indexfmt::MergedCursor> names_;
  bool has_records_ = false;
  uint64_t lookups_ = 0;
  std::vector<std::string> files_;  // of the input file being read: itself, or its members
  std::vector<DocumentId> stale_;
};

}  // namespace xylem::pipeline
