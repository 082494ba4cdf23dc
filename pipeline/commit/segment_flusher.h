// Fills one segment after another, and writes each out when it reaches its share of the memory. A full
// segment is written in the background while the next fills, and small ones are merged beside both.
//
// Only finished segments can be read. A change is *unsettled* from when it is made until its segment is
// finished; who needs to read it calls `settle`.
#pragma once

#include <future>
#include <memory>
#include <string>
#include <string_view>

#include "pipeline/commit/resources.h"
#include "pipeline/inversion/inverter.h"
#include "pipeline/segments/background_merge.h"
#include "pipeline/segments/segment_chain.h"
#include "reader/view/corpus.h"

namespace xylem::pipeline {

class SegmentFlusher {
 public:
  /// Goes on after `files`, with the commit after the manifest's head. All references must outlive it.
  SegmentFlusher(IndexFolder& folder, reader::SegmentFiles files, const indexfmt::Manifest& manifest,
                 const TypeTable& types, const Resources& resources);

  /// Starts a segment after the finished ones, for the commit after the manifest's head.
  /// REQUIRES: the segment being built is empty.
  void begin_commit();

  /// The segment being built. `make_room` and `settle` replace it.
  SegmentBuilder& builder() { return *builder_; }
  Inverter& inverter() { return inverter_; }

  /// The finished segments, as the commit in the making sees them. Hold on to it while you use it.
  std::shared_ptr<reader::Corpus> corpus();

  /// Notes that the segment being built changes a document.
  void touch(std::string_view name) { unsettled_.find_or_add(name); }
  bool is_unsettled(const std::string& name) const {
    return unsettled_.contains(name) || settling_.contains(name);
  }

  /// If the segment being built is full, starts to write it in the background.
  void make_room();

  /// Finishes the segment being built, if there is anything in it.
  void settle();

  /// Appends a segment that has only the section of columns, for the commits up to the manifest's head.
  void append_columns(const std::function<void(indexfmt::Sink&)>& write);

  /// All segments, for merging and saving. It settles first.
  SegmentChain& chain();

 private:
  CommitNumber commit() const { return manifest_.head + 1; }
  std::launch launch_policy() const {
    return resources_.threads > 1 ? std::launch::async : std::launch::deferred;
  }
  bool is_full() const;
  std::unique_ptr<SegmentBuilder> new_builder(const indexfmt::Marks& begin, CommitNumber commit);
  std::unique_ptr<SegmentBuilder> start_next_builder();
  void collect_background_work();

  IndexFolder& folder_;
  const indexfmt::Manifest& manifest_;
  const TypeTable& types_;
  const Resources& resources_;
  Workers workers_;
  SegmentChain chain_;
  Inverter inverter_;
  std::unique_ptr<SegmentBuilder> builder_;
  size_t carried_memory_ = 0;  // what the builder began with
  std::shared_ptr<reader::Corpus> corpus_;
  TermTable unsettled_;  // names changed in the segment being built; only the keys matter
  TermTable settling_;   // and in the one being written
  // These come last, so that they are waited for first.
  BackgroundMerge merge_{launch_policy()};
  std::future<SegmentChain> background_;
};

}  // namespace xylem::pipeline
