#include "pipeline/segments/segment_chain.h"

#include <algorithm>
#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr size_t kInMemoryBytes = size_t{128} << 10;

// Sizes fall into tiers. Small segments come from edits, and are merged four at a time so that queries meet
// few. Large ones come from bulk indexing, and are merged sixteen at a time so that little is written twice.
constexpr uint64_t kFirstTierBytes = uint64_t{8} << 10;
constexpr uint64_t kBulkBytes = uint64_t{2} << 20;

struct Tier {
  uint64_t below;  // the least size of the next tier
  size_t merged_at;
};

Tier tier_of(uint64_t size) {
  Tier tier{kFirstTierBytes, 4};
  while (size >= tier.below) {
    tier.merged_at = tier.below >= kBulkBytes ? 16 : 4;
    tier.below *= tier.merged_at;
  }
  return tier;
}

uint64_t documents_in(const reader::SegmentFile& file) {
  return file.coverage().end.documents - file.coverage().begin.documents;
}

}  // namespace

SegmentChain::SegmentChain(IndexFolder& folder, reader::SegmentFiles files, const Settings& settings,
                           uint64_t memory, std::function<void()> poll)
    : folder_(&folder),
      files_(std::move(files)),
      format_version_(settings.text.format_version),
      memory_(memory),
      poll_(std::move(poll)) {
  for (const Column& column : settings.columns) column_ids_.push_back(column.id());
}

std::vector<SegmentInfo> SegmentChain::infos() const {
  std::vector<SegmentInfo> all;
  all.reserve(files_.size());
  for (const auto& file : files_) all.push_back(file->info());
  return all;
}

std::shared_ptr<const reader::SegmentFile> SegmentChain::make_segment(uint64_t number, const Fill& fill) {
  const auto held = std::make_shared<std::string>();
  std::unique_ptr<WritableFile> file;
  SegmentWriter writer(
      [&](std::string_view bytes) {
        if (!file && held->size() + bytes.size() <= kInMemoryBytes) {
          held->append(bytes);
          return;
        }
        if (!file) file = folder_->create_segment(number);
        if (!held->empty()) file->append(std::exchange(*held, {}));
        file->append(bytes);
      },
      format_version_);
  const Coverage coverage = fill(writer);
  const auto [size, digest] = writer.finish(coverage);
  const SegmentInfo info{number, size, digest, coverage};
  if (file) {
    file->close();
    return reader::open_segment(folder_->path(), info);
  }
  return std::make_shared<const reader::SegmentFile>(folder_->path() / segment_file_name(number), info,
                                                     reader::Mapping{*held, held});
}

void SegmentChain::append(SegmentBuilder& builder, const std::function<void(Sink&)>& columns) {
  const uint64_t number = take_file_number();
  files_.push_back(make_segment(number, [&](SegmentWriter& writer) {
    if (columns) writer.write_section(section::kColumns, columns);
    return builder.write(writer, number);
  }));
}

void SegmentChain::append_foreign(std::span<const MergeInput> inputs, std::span<const Level> depths) {
  while (!inputs.empty()) {
    size_t count = 1;
    for (uint64_t documents = documents_in(*inputs[0].file); count < inputs.size(); ++count) {
      documents += documents_in(*inputs[count].file);
      if (merge_memory(documents) > memory_) break;
    }
    const uint64_t number = take_file_number();
    files_.push_back(make_segment(number, [&](SegmentWriter& writer) {
      Coverage coverage = merge_segments(inputs.first(count), marks(), depths, column_ids_, writer, poll_);
      coverage.first_file = number;
      return coverage;
    }));
    inputs = inputs.subspan(count);
  }
}

bool SegmentChain::fits_memory(size_t first) const {
  return merge_memory(marks().documents - files_[first]->coverage().begin.documents) <= memory_;
}

void SegmentChain::merge_from(size_t first, std::span<const Level> depths) {
  if (first + 1 < files_.size()) merge_from(first, take_file_number(), depths);
}

void SegmentChain::merge_from(size_t first, uint64_t number, std::span<const Level> depths) {
  std::vector<MergeInput> inputs;
  for (size_t i = first; i < files_.size(); ++i) inputs.push_back({files_[i]});
  const Coverage& oldest = files_[first]->coverage();
  auto merged = make_segment(number, [&](SegmentWriter& writer) {
    Coverage coverage = merge_segments(inputs, oldest.begin, depths, column_ids_, writer, poll_);
    coverage.first_file = oldest.first_file;
    return coverage;
  });
  files_.resize(first);
  files_.push_back(std::move(merged));
  for (const MergeInput& input : inputs) {
    if (input.file->is_file()) folder_->discard_segment(input.file->info().file);
  }
}

void SegmentChain::replace_front(size_t count, const SegmentChain& merged) {
  files_.erase(files_.begin(), files_.begin() + static_cast<std::ptrdiff_t>(count));
  files_.insert(files_.begin(), merged.files_.begin(), merged.files_.end());
}

std::optional<size_t> SegmentChain::due_merge() const {
  // From the newest back: smaller segments between those of a tier are swept up with them.
  Tier tier{0, 0};
  size_t in_tier = 0;
  for (size_t i = files_.size(); i-- > 0;) {
    const Tier own = tier_of(files_[i]->info().size);
    // Where memory will never allow a tier's full number, fewer must do.
    if (!fits_memory(i)) return own.below == tier.below && in_tier >= 4 ? std::optional(i + 1) : std::nullopt;
    if (own.below > tier.below) {
      tier = own;
      in_tier = 0;
    }
    if (own.below == tier.below && ++in_tier == tier.merged_at) {
      // More may have come while a merge was running.
      while (i > 0 && fits_memory(i - 1) && tier_of(files_[i - 1]->info().size).below == tier.below) --i;
      return i;
    }
    // Small segments that a larger one has buried would otherwise pile up without end.
    if (files_.size() - i >= 3 * tier.merged_at + 8 * bits_for(tier.below / kFirstTierBytes)) return i;
  }
  return std::nullopt;
}

void SegmentChain::merge_by_size(std::span<const Level> depths) {
  while (const std::optional<size_t> first = due_merge()) merge_from(*first, depths);
}

void SegmentChain::merge_all(std::span<const Level> depths) {
  constexpr uint64_t kDwarfs = 16;
  constexpr uint64_t kAlwaysMerged = uint64_t{64} << 20;
  uint64_t after = 0;
  for (const auto& file : files_) after += file->info().size;
  size_t first = 0;
  for (; first < files_.size(); ++first) {
    const uint64_t size = files_[first]->info().size;
    after -= size;
    if (fits_memory(first) && (size <= kAlwaysMerged || size / kDwarfs <= after)) break;
  }
  merge_from(first, depths);
}

void SegmentChain::save(std::span<const Level> depths) {
  size_t first = files_.size();
  while (first > 0 && !files_[first - 1]->is_file()) --first;
  merge_from(first, depths);
  for (auto& file : files_) {
    if (file->is_file()) continue;
    write_whole(*folder_->create_segment(file->info().file), file->bytes());
    file = reader::open_segment(folder_->path(), file->info());
  }
}

}  // namespace xylem::pipeline
