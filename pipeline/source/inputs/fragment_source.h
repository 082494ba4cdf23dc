// The front of the pipeline: finds the input files, parses them side by side, and yields their fragments in
// input order.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.h"
#include "pipeline/source/fragment.h"

namespace xylem::pipeline {

struct InputFile {
  std::filesystem::path path;  ///< "-" is standard input
  std::string name;            ///< of its document
  uint64_t size = 0;
};

struct InputSelection {
  std::vector<std::filesystem::path> inputs;  ///< files, folders or "-"
  std::string name;                           ///< for a lone input
  std::filesystem::path base;
  std::vector<std::string> include;  ///< globs; empty means *.xml
  std::filesystem::path index;       ///< never read as input
  unsigned shard = 1;                ///< counts from 1
  unsigned shards = 1;
  bool allow_equal_names = false;  ///< where keys name the documents, equal file names are no clash
};

struct InputList {
  std::vector<InputFile> files;
  std::vector<std::filesystem::path> folders;  ///< where DTDs and entities may be read from
  uint64_t passed_over = 0;
};

/// Throws InputError for a missing path, a folder with nothing to index, or two files of one name.
InputList list_inputs(const InputSelection& selection);

struct ParseLimits {
  uint64_t depth = 10'000;
  uint64_t name_bytes = uint64_t{1} << 16;
  uint64_t node_bytes = uint64_t{1} << 28;    ///< one tag with its attributes, text node or comment
  uint64_t record_bytes = uint64_t{1} << 28;  ///< a record is held whole until its end tag
  uint64_t entity_expansion = 100;            ///< times the bytes read
  uint64_t archive_expansion = 10'000;        ///< times the compressed bytes
};

struct SourceOptions {
  std::vector<std::string> record;
  std::string key;
  std::string name_template;
  std::string deletion;
  std::vector<std::string> include;  ///< for the members of archives

  std::string encoding;  ///< overrides what files declare
  std::vector<std::filesystem::path> dtd_folders;
  std::vector<std::filesystem::path> catalogs;
  bool strict = false;
  bool skip_bad = false;
  ParseLimits limits;

  unsigned threads = 1;
  size_t buffer_bytes = size_t{32} << 20;  ///< parsers wait once this much is parsed but not yet taken
  formats::Warn warn;
};

struct SourceReport {
  std::vector<std::string> skipped;  ///< the errors of what `skip_bad` left out, in input order
  uint64_t members_passed_over = 0;
  uint64_t bytes_outside_records = 0;
  std::string root_name;  ///< of the first file, to suggest a preset
  std::string root_namespace;
};

class FragmentSource {
 public:
  FragmentSource(InputList inputs, SourceOptions options);
  /// Documents that are already in memory, as if they were one file called `name`.
  FragmentSource(std::string name, std::string bytes, SourceOptions options);
  ~FragmentSource();

  /// The next batch, or nothing at the end. The order, and which InputError is thrown, do not depend on
  /// threads.
  std::optional<FragmentBatch> next();

  /// Complete once `next` has returned nothing.
  const SourceReport& report() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xylem::pipeline
