// What a run tells the parsers, and what they report back.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "formats/error.h"
#include "pipeline/source/parsing/limits.h"

namespace xylem::pipeline {

struct SourceOptions {
  std::vector<std::string> record;
  std::string key;
  std::string name_template;
  std::string deletion;
  std::vector<std::string> include;  ///< for the members of archives

  std::string key_version;  ///< `@name`: the attribute beside a key that tells its version

  std::string encoding;  ///< overrides what files declare
  std::vector<std::filesystem::path> dtd_folders;
  std::vector<std::filesystem::path> catalogs;
  bool strict = false;
  bool repair = false;
  bool skip_bad = false;
  ParseLimits limits;

  bool archive_names = false;  ///< members are named `archive/member`
  bool warns_of_missing_dtd = true;
  std::filesystem::path spool_folder;  ///< for copies of archives that cannot seek; empty for the system's

  unsigned threads = 1;
  size_t buffer_bytes = size_t{32} << 20;  ///< parsers wait once this much is parsed but not yet taken
  formats::Warn warn;
};

struct SourceReport {
  std::vector<std::string> skipped;  ///< the errors of what `skip_bad` left out, in input order
  std::vector<std::string>
      files_without_records;  ///< by name; an empty root is a dump of no records, and not one
  uint64_t members_passed_over = 0;
  uint64_t bytes_outside_records = 0;
  uint64_t repairs = 0;
  std::string root_name;  ///< of the first file, to suggest a preset
  std::string root_namespace;
};

}  // namespace xylem::pipeline
