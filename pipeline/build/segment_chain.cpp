#include "pipeline/build/segment_chain.h"

#include <algorithm>
#include <utility>

namespace xylem::pipeline {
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

SegmentChain::SegmentChain(IndexFolder& folder, reader::SegmentFiles files, uint64_t memory,
                           std::function<void()> poll)
    : folder_(&folder), files_(std::move(files)), memory_(memory), poll_(std::move(poll)) {}

std::vector<SegmentInfo> SegmentChain::infos() const {
  std::vector<SegmentInfo> all;
  all.reserve(files_.size());
  for (const auto& file : files_) all.push_back(file->info());
  return all;
}

std::shared_ptr<const reader::SegmentFile> SegmentChain::make_segment(const Fill& fill) {
  const uint64_t number = folder_->take_file_number();
  const auto held = std::make_shared<std::string>();
  std::unique_ptr<WritableFile> file;
  SegmentWriter writer([&](std::string_view bytes) {
    if (!file && held->size() + bytes.size() <= kInMemoryBytes) {
      held->append(bytes);
      return;
    }
    if (!file) file = folder_->create_segment(number);
    if (!held->empty()) file->append(std::exchange(*held, {}));
    file->append(bytes);
  });
  const Coverage coverage = fill(writer, number);
  const auto [size, digest] = writer.finish(coverage);
  const SegmentInfo info{number, size, digest, coverage};
  if (file) return reader::open_segment(folder_->path(), info);
  return std::make_shared<const reader::SegmentFile>(folder_->path() / segment_file_name(number), info,
                                                     reader::Mapping{*held, held});
}

void SegmentChain::append(SegmentBuilder& builder) {
  files_.push_back(
      make_segment([&](SegmentWriter& writer, uint64_t number) { return builder.write(writer, number); }));
}

void SegmentChain::append_foreign(std::span<const MergeInput> inputs, std::span<const Level> depths) {
  while (!inputs.empty()) {
    size_t count = 1;
    for (uint64_t documents = documents_in(*inputs[0].file); count < inputs.size(); ++count) {
      documents += documents_in(*inputs[count].file);
      if (merge_memory(documents) > memory_) break;
    }
    files_.push_back(make_segment([&](SegmentWriter& writer, uint64_t number) {
      Coverage coverage = merge_segments(inputs.first(count), marks(), depths, writer, poll_);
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
  if (first + 1 >= files_.size()) return;
  std::vector<MergeInput> inputs;
  for (size_t i = first; i < files_.size(); ++i) inputs.push_back({files_[i]});
  const Coverage& oldest = files_[first]->coverage();
  auto merged = make_segment([&](SegmentWriter& writer, uint64_t) {
    Coverage coverage = merge_segments(inputs, oldest.begin, depths, writer, poll_);
    coverage.first_file = oldest.first_file;
    return coverage;
  });
  files_.resize(first);
  files_.push_back(std::move(merged));
  for (const MergeInput& input : inputs) {
    if (input.file->is_file()) folder_->discard_segment(input.file->info().file);
  }
}

void SegmentChain::merge_by_size(std::span<const Level> depths) {
  for (size_t before = 0; before != files_.size();) {
    before = files_.size();
    // From the newest back: smaller segments between those of a tier are swept up with them.
    Tier tier{0, 0};
    size_t in_tier = 0;
    for (size_t i = files_.size(); i-- > 0 && fits_memory(i);) {
      const Tier own = tier_of(files_[i]->info().size);
      if (own.below > tier.below) {
        tier = own;
        in_tier = 0;
      }
      if (own.below == tier.below && ++in_tier == tier.merged_at) {
        merge_from(i, depths);
        break;
      }
      // Small segments that a larger one has buried would otherwise pile up without end.
      if (files_.size() - i >= 3 * tier.merged_at + 8 * bits_for(tier.below / kFirstTierBytes)) {
        merge_from(i, depths);
        break;
      }
    }
  }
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
    folder_->create_segment(file->info().file)->append(file->bytes());
    file = reader::open_segment(folder_->path(), file->info());
  }
}

}  // namespace xylem::pipeline
