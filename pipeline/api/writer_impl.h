// The state behind a Writer: the locked folder, the settings, and the workspace of uncommitted changes.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>

#include "pipeline/api/guard.h"
#include "pipeline/commit/workspace.h"
#include "pipeline/ingest/input_run.h"

namespace xylem {

class Writer::Impl {
 public:
  Impl(const std::filesystem::path& path, pipeline::IndexFolder::Mode mode,
       const Configuration& configuration, const WriterOptions& options);

  /// Runs `work` on the workspace. If it fails, the workspace is dropped, and with it all uncommitted
  /// changes.
  template <class Work>
  auto attempt(Work work) {
    try {
      return pipeline::guarded([&] { return work(workspace()); });
    } catch (...) {
      discard();
      throw;
    }
  }

  /// The same for what always makes a commit.
  template <class Work>
  auto change(Work work) {
    return attempt([&](pipeline::Workspace& workspace) {
      changed_ = true;
      return work(workspace);
    });
  }

  /// Begins again with longer names if those of archives' members clash.
  pipeline::InputOutcome add_files(const std::vector<std::filesystem::path>& inputs,
                                   const InputOptions& options);

  void note_input(const pipeline::InputOutcome& outcome);
  void require_committed(std::string_view action) const;

  void set_date(std::string_view date);
  uint64_t make_commit(const std::string& message);
  std::optional<uint64_t> commit(const std::string& message);

  /// Writes the index again, from commit `oldest` on, in a new workspace in the same folder. The old index
  /// stays until that is published.
  pipeline::Workspace& rewrite(indexfmt::CommitNumber oldest, std::set<indexfmt::DocumentId> left_out);

  void change_columns(const ColumnChanges& changes);

 private:
  pipeline::Workspace& workspace();
  void discard();

  WriterOptions options_;
  std::optional<formats::Schema> schema_;
  pipeline::IndexFolder folder_;
  indexfmt::Settings settings_;
  std::unique_ptr<pipeline::Workspace> workspace_;
  std::optional<int64_t> time_;  // of the commits, if it is not the clock's
  bool changed_ = false;
  bool remembers_input_ = false;
  bool unproven_settings_ = false;  // they found no document in the input, so they are not remembered
};

namespace pipeline {

/// Throws ErrorCode::usage for options that cannot work.
const WriterOptions& checked(const WriterOptions& options);

/// SOURCE_DATE_EPOCH, if it is set.
std::optional<int64_t> source_date();

}  // namespace pipeline
}  // namespace xylem
