#include "pipeline/commit/segment_flusher.h"

#include <cassert>
#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Positions within a builder are 32-bit. With one more token of the greatest size, this keeps them so.
constexpr uint64_t kMostPositions = uint64_t{1} << 30;

}  // namespace

SegmentFlusher::SegmentFlusher(IndexFolder& folder, reader::SegmentFiles files, const Manifest& manifest,
                               const TypeTable& types, const Resources& resources)
    : folder_(folder),
      manifest_(manifest),
      types_(types),
      resources_(resources),
      workers_(resources.threads - 1),
      chain_(folder, std::move(files), manifest.settings, resources.budget.merge,
             [&resources] { resources.poll(); }),
      inverter_(manifest.settings, *types.summary(), [this] { make_room(); }) {}

std::unique_ptr<SegmentBuilder> SegmentFlusher::new_builder(const Marks& begin, CommitNumber commit) {
  return std::make_unique<SegmentBuilder>(begin, commit, manifest_.settings.text,
                                          BuilderStages(resources_.budget.builder, resources_.threads),
                                          workers_);
}

void SegmentFlusher::begin_commit() {
  assert(!builder_ || builder_->empty());
  builder_ = new_builder(chain_.marks(), commit());
  inverter_.move_to(*builder_);
  carried_memory_ = 0;
  corpus_.reset();
}

std::shared_ptr<reader::Corpus> SegmentFlusher::corpus() {
  if (corpus_) return corpus_;
  Manifest seen{commit(), manifest_.oldest, 0, manifest_.settings, chain_.infos()};
  auto store = std::make_shared<const reader::Store>(folder_.path(), std::move(seen), chain_.files(),
                                                     types_.summary());
  return corpus_ = std::make_shared<reader::Corpus>(std::move(store), commit(), resources_.options.cancelled);
}

void SegmentFlusher::collect_background_work() {
  if (!background_.valid()) return;
  chain_ = background_.get();
  settling_ = {};
  corpus_.reset();
}

std::unique_ptr<SegmentBuilder> SegmentFlusher::start_next_builder() {
  collect_background_work();
  const Marks end = builder_->seal(*types_.summary()).end;
  std::unique_ptr<SegmentBuilder> full = std::exchange(builder_, new_builder(end, commit()));
  inverter_.move_to(*builder_);
  carried_memory_ = builder_->words().memory();
  settling_ = std::exchange(unsettled_, {});
  return full;
}

bool SegmentFlusher::is_full() const {
  const Offsets& size = builder_->size();
  const uint64_t positions = size.tokens() + size[Lane::words] + size[Lane::attribute_words];
  // A merge copies token blocks as they are if each segment ends with a full one. That is worth a short wait.
  const bool would_cut_block = inverter_.is_in_stretch() && size.tokens() % kBlockTokens != 0;
  const uint64_t share = resources_.budget.builder;
  const uint64_t room = share + (would_cut_block ? share / 8 : 0) + 2 * carried_memory_;
  return builder_->memory() >= room || positions >= kMostPositions;
}

void SegmentFlusher::make_room() {
  resources_.poll();
  if (!is_full()) return;
  if (!inverter_.is_in_stretch()) builder_->fill_token_block();
  if (corpus_) corpus_->store().release_pages();
  std::unique_ptr<SegmentBuilder> full = start_next_builder();
  merge_.advance(chain_, types_.summary()->depths());
  background_ = std::async(launch_policy(), [chain = chain_, full = std::move(full)]() mutable {
    chain.append(*std::exchange(full, nullptr));
    return std::move(chain);
  });
  if (resources_.threads == 1) background_.wait();
}

void SegmentFlusher::settle() {
  collect_background_work();
  merge_.finish(chain_);
  if (builder_->empty()) return;
  chain_.append(*start_next_builder());
  chain_.merge_by_size(types_.summary()->depths());
  settling_ = {};
  corpus_.reset();
}

void SegmentFlusher::append_columns(const std::function<void(Sink&)>& write) {
  settle();
  const std::unique_ptr<SegmentBuilder> empty = new_builder(chain_.marks(), manifest_.head);
  empty->seal(*types_.summary());
  chain_.append(*empty, write);
  begin_commit();
}

SegmentChain& SegmentFlusher::chain() {
  settle();
  corpus_.reset();
  return chain_;
}

}  // namespace xylem::pipeline
