// The segments that a writer works on, published or not, and the merging that keeps them few.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "pipeline/io/index_folder.h"
#include "pipeline/segments/merger.h"
#include "pipeline/segments/segment_builder.h"

namespace xylem::pipeline {

/// A value, so that a copy can be extended on another thread. Small segments stay in memory until `save`.
class SegmentChain {
 public:
  /// `memory` limits how many documents one merge may join.
  SegmentChain(IndexFolder& folder, reader::SegmentFiles files, const indexfmt::Settings& settings,
               uint64_t memory, std::function<void()> poll);

  const reader::SegmentFiles& files() const { return files_; }
  std::vector<indexfmt::SegmentInfo> infos() const;
  indexfmt::Marks marks() const { return files_.empty() ? indexfmt::Marks{} : files_.back()->coverage().end; }

  /// The builder is sealed. `columns` writes that section.
  void append(SegmentBuilder& builder, const std::function<void(indexfmt::Sink&)>& columns = {});

  /// Appends segments of other indexes, joined as far as memory allows.
  void append_foreign(std::span<const MergeInput> inputs, std::span<const Level> depths);

  /// Merges where several segments of about one size have piled up, so each byte is rewritten once for each
  /// size.
  void merge_by_size(std::span<const Level> depths);

  /// The same step by step, for BackgroundMerge: the segment from which on a merge is due, and that merge.
  std::optional<size_t> due_merge() const;
  uint64_t take_file_number() const { return folder_->take_file_number(); }
  void merge_from(size_t first, uint64_t number, std::span<const Level> depths);

  /// `merged` was a copy of this chain when it had `count` segments.
  void replace_front(size_t count, const SegmentChain& merged);

  /// Merges everything, but for large old segments beside which the rest is nothing.
  void merge_all(std::span<const Level> depths);

  /// Puts the segments that are still in memory into the folder, as one if they are the last.
  void save(std::span<const Level> depths);

 private:
  using Fill = std::function<indexfmt::Coverage(indexfmt::SegmentWriter&)>;

  std::shared_ptr<const reader::SegmentFile> make_segment(uint64_t number, const Fill& fill);
  bool fits_memory(size_t first) const;
  void merge_from(size_t first, std::span<const Level> depths);

  IndexFolder* folder_;
  reader::SegmentFiles files_;
  uint32_t format_version_;
  std::vector<uint64_t> column_ids_;
  uint64_t memory_;
  std::function<void()> poll_;
};

}  // namespace xylem::pipeline
