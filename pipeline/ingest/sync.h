// `--sync`: removes the documents that a run has not met, as far as it is sure that they are gone.
//
// A record's name does not tell its file. So when documents are missing, the files and archive members that
// the run passed over are parsed for their names alone, and keep what they hold. While a file that should
// hold records has none, as after a failed download, no record is removed.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "pipeline/ingest/ingest.h"
#include "pipeline/ingest/input_memory.h"
#include "pipeline/source/inputs/fragment_source.h"

namespace xylem::pipeline {

class Sync {
 public:
  /// `selection` and `parsing` are the run's.
  Sync(Workspace& workspace, Ingest& ingest, InputSelection selection, SourceOptions parsing);

  void note_file(const InputFile& file, bool has_members_passed_over);

  /// Returns whether every document of the index was found. Call it after `Ingest::drain`.
  bool remove_what_is_gone(const SourceReport& report, const InputMemory& memory);

 private:
  void find_missing();
  void keep_what_was_passed_over();
  void keep_documents_of(const std::set<std::string>& files);
  void keep_files_under_base();
  void warn(const std::string& message) const;

  Workspace& workspace_;
  Ingest& ingest_;
  InputSelection selection_;
  SourceOptions parsing_;
  std::set<std::string> read_names_;
  std::set<std::filesystem::path> read_whole_;
  std::set<std::string> missing_records_;
  std::map<std::string, std::string> missing_documents_;  // those without keys, to the names of their files
  std::set<std::string> doubtful_files_;                  // they may have held the missing records
};

}  // namespace xylem::pipeline
