// A writer's state between commits: the published index, segments that are finished but not published, and
// the one being built. Nothing reaches readers before `publish`, and dropping the object drops all that did
// not.
#pragma once

#include <future>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "pipeline/inversion/inverter.h"
#include "pipeline/segments/background_merge.h"
#include "pipeline/segments/segment_chain.h"
#include "reader/view/corpus.h"

namespace indexfmt::xylem::pipeline {

using reader::Corpus;
using reader::DocumentView;
using reader::kNoToken;
using reader::TokenIndex;
using reader::ViewPointer;

/// How `--memory` is shared out.
struct Budget {
  explicit Budget(uint64_t total);

  uint64_t builder;  ///< for each of two: one is filled while the other is written
  uint64_t parsed;
  uint64_t deferred;
  uint64_t name_filter;
  uint64_t merge;
};

void throw_if_cancelled(const WriterOptions& options);

class Workspace {
 public:
  /// Goes on from `manifest`, which is the folder's own, or has no segments to start the folder afresh.
  Workspace(IndexFolder& folder, indexfmt::Manifest manifest, const WriterOptions& options);

  IndexFolder& folder() const { return folder_; }
  const WriterOptions& options() const { return options_; }
  const Budget& budget() const { return budget_; }
  const SpillPlace& spill_place() const { return spill_place_; }
  unsigned threads() const { return threads_; }

  /// Its list of segments is brought up to date by `publish`.
  indexfmt::Manifest& manifest() { return manifest_; }
  const indexfmt::Settings& settings() const { return manifest_.settings; }

  TypeTable& types() { return types_; }
  const PathSummary& summary() const { return *types_.summary(); }
  Analyzer& analyzer() { return analyzer_; }
  Inverter& inverter() { return inverter_; }
  SegmentBuilder& builder() { return *builder_; }

  /// The commit in the making, and its record so far.
  CommitNumber commit() const { return manifest_.head + 1; }
  indexfmt::CommitRecord& record() { return record_; }

  /// The finished segments, as the commit in the making sees them. Hold on to it while you use it.
  std::shared_ptr<Corpus> corpus();

  /// A document is unsettled from when it is changed until its segment is finished; until then `corpus` does
  /// not show the change.
  void touch(std::string_view name) { unsettled_.find_or_add(name); }
  bool is_unsettled(const std::string& name) const {
    return unsettled_.contains(name) || settling_.contains(name);
  }

  /// Finishes the segment being built, if there is anything in it.
  void settle();

  /// If that segment is full, starts to write it in the background.
  void make_room();

  /// Equal content is stored once.
  BlobId store_blob(std::string_view content);
  BlobId store_context(const indexfmt::DocumentContext& context);
  void set_schema(const formats::Schema& schema);

  /// Keeps a copy of the settings in the catalog, for when the manifest is lost.
  void store_settings();

  /// Records the deletion of a name that was never here, for the index that this one may be merged into.
  /// False if that is known already.
  bool add_tombstone(const std::string& name);

  /// Writes the commit's record; the next commit begins.
  void close_commit();

  /// For merging. It settles first.
  SegmentChain& chain();

  /// Tells it that the chain has grown by other means, and where the commits now stand.
  void resume_after(CommitNumber head, const indexfmt::CommitRecord& record);

  void publish();

  /// Throws ErrorCode::cancelled if the caller has asked for that.
  void poll() const;

 private:
  std::unique_ptr<SegmentBuilder> start_next_builder();
  void collect_background_work();
  std::launch launch_policy() const { return threads_ > 1 ? std::launch::async : std::launch::deferred; }

  IndexFolder& folder_;
  WriterOptions options_;
  Budget budget_;
  SpillPlace spill_place_;
  unsigned threads_;
  indexfmt::Manifest manifest_;
  Workers workers_;
  SegmentChain chain_;
  TypeTable types_;
  Analyzer analyzer_;
  Inverter inverter_;
  std::unique_ptr<SegmentBuilder> builder_;
  size_t carried_memory_ = 0;  // what the builder began with
  indexfmt::CommitRecord record_;
  std::shared_ptr<Corpus> corpus_;
  TermTable unsettled_;  // only their keys matter
  TermTable settling_;
  std::unordered_map<BlobId, uint64_t> new_blobs_;  // with a second hash of the content
  // These come last, so that they are waited for first.
  BackgroundMerge merge_{launch_policy()};
  std::future<SegmentChain> background_;
};

}  // namespace xylem::pipeline
