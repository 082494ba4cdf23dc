// From the paths on a command line to a list of files and the names of their documents.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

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

}  // namespace xylem::pipeline
