#include "pipeline/commit/workspace.h"

#include <sched.h>

#include <algorithm>
#include <utility>

#include "indexfmt/codec/hash.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Positions within a builder are 32-bit. With one more token of the greatest size, this keeps them so.
constexpr uint64_t kMostPositions = uint64_t{1} << 30;

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

reader::SegmentFiles open_segments(const IndexFolder& folder, const Manifest& manifest) {
  reader::SegmentFiles files;
  for (const SegmentInfo& info : manifest.segments)
    files.push_back(reader::open_segment(folder.path(), info));
  return files;
}

}  // namespace

void throw_if_cancelled(const WriterOptions& options) {
  if (options.cancelled && options.cancelled())
    throw Error(ErrorCode::cancelled, "interrupted; what was not committed is dropped");
}

Budget::Budget(uint64_t total) {
  constexpr uint64_t kProgramAndBuffers = uint64_t{12} << 20;
  builder = merge = (total - kProgramAndBuffers) * 3 / 8;
  parsed = deferred = total / 16;
  name_filter = total / 32;
}

Workspace::Workspace(IndexFolder& folder, Manifest manifest, const WriterOptions& options)
    : folder_(folder),
      options_(options),
      budget_(options.memory),
      spill_place_{folder.path(), budget_.deferred},
      threads_(options.threads != 0 ? options.threads : usable_cores()),
      manifest_(std::move(manifest)),
      workers_(threads_ - 1),
      chain_(folder, open_segments(folder, manifest_), settings().text.format_version, budget_.merge,
             [this] { poll(); }),
      types_(reader::Store(folder.path(), manifest_, chain_.files()).summary(), options.warn),
      analyzer_(settings().text, types_),
      inverter_(settings().text, summary(), [this] { make_room(); }) {
  const bool has_commits = manifest_.head >= manifest_.oldest;
  resume_after(manifest_.head, has_commits ? corpus()->catalog().commit(manifest_.head) : CommitRecord());
  if (const std::string schema = corpus()->catalog().schema(); !schema.empty()) {
    types_.set_schema(formats::deserialize_schema(schema));
  }
}

void Workspace::resume_after(CommitNumber head, const CommitRecord& record) {
  manifest_.head = head;
  record_ = {0, {}, record.documents, record.live_documents};
  builder_ = std::make_unique<SegmentBuilder>(chain_.marks(), commit(), workers_);
  inverter_.move_to(*builder_);
  carried_memory_ = 0;
  corpus_.reset();
}

void Workspace::poll() const { throw_if_cancelled(options_); }

std::shared_ptr<Corpus> Workspace::corpus() {
  if (corpus_) return corpus_;
  Manifest seen{commit(), manifest_.oldest, 0, settings(), chain_.infos()};
  auto store = std::make_shared<const reader::Store>(folder_.path(), std::move(seen), chain_.files(),
                                                     types_.summary());
  return corpus_ = std::make_shared<Corpus>(std::move(store), commit(), options_.cancelled);
}

void Workspace::collect_background_work() {
  if (!background_.valid()) return;
  chain_ = background_.get();
  settling_ = {};
  corpus_.reset();
}

std::unique_ptr<SegmentBuilder> Workspace::start_next_builder() {
  collect_background_work();
  const Marks end = builder_->seal(summary()).end;
  std::unique_ptr<SegmentBuilder> full =
      std::exchange(builder_, std::make_unique<SegmentBuilder>(end, commit(), workers_));
  inverter_.move_to(*builder_);
  carried_memory_ = builder_->terms(Dictionary::words).memory();
  settling_ = std::exchange(unsettled_, {});
  return full;
}

void Workspace::make_room() {
  poll();
  const Offsets& size = builder_->size();
  const uint64_t positions = size.tokens() + size[Lane::words] + size[Lane::attribute_words];
  // A merge copies token blocks as they are if each segment ends with a full one. That is worth a short wait.
  const bool would_cut_block = inverter_.is_in_stretch() && size.tokens() % kBlockTokens != 0;
  const uint64_t room = budget_.builder + (would_cut_block ? budget_.builder / 8 : 0) + 2 * carried_memory_;
  if (builder_->memory() < room && positions < kMostPositions) return;
  if (!inverter_.is_in_stretch()) builder_->fill_token_block();
  if (corpus_) corpus_->store().release_pages();
  std::unique_ptr<SegmentBuilder> full = start_next_builder();
  merge_.advance(chain_, summary().depths());
  background_ = std::async(launch_policy(), [chain = chain_, full = std::move(full)]() mutable {
    chain.append(*std::exchange(full, nullptr));
    return std::move(chain);
  });
  if (threads_ == 1) background_.wait();
}

void Workspace::settle() {
  collect_background_work();
  merge_.finish(chain_);
  if (builder_->empty()) return;
  chain_.append(*start_next_builder());
  chain_.merge_by_size(summary().depths());
  settling_ = {};
  new_blobs_.clear();
  corpus_.reset();
}

SegmentChain& Workspace::chain() {
  settle();
  corpus_.reset();
  return chain_;
}

BlobId Workspace::store_blob(std::string_view content) {
  if (content.empty()) return BlobId::none;
  const std::shared_ptr<Corpus> stored = corpus();
  const uint64_t check = hash(content, 1);
  // Other content with the same hash takes the next id.
  for (BlobId id{hash(content) | 1};; id = BlobId{raw(id) + 2}) {
    if (const auto found = new_blobs_.find(id); found != new_blobs_.end()) {
      if (found->second == check) return id;
      continue;
    }
    const std::optional<ByteReader> known = stored->catalog().get(catalog_key::blob(id));
    if (known && read_blob(*known) != content) continue;
    if (!known) builder_->put(catalog_key::blob(id), encode_blob(content));
    new_blobs_.emplace(id, check);
    return id;
  }
}

BlobId Workspace::store_context(const DocumentContext& context) {
  return store_blob(encode(context, [this](std::string_view file) { return store_blob(file); }));
}

void Workspace::set_schema(const formats::Schema& schema) {
  std::string id;
  put_fixed(id, raw(store_blob(formats::serialize(schema))), 8);
  const std::optional<ByteReader> known = corpus()->catalog().get(catalog_key::kSchema);
  if (!known || known->rest() != id) builder_->put(std::string(catalog_key::kSchema), id);
  types_.set_schema(schema);
}

bool Workspace::add_tombstone(const std::string& name) {
  if (corpus()->catalog().get(catalog_key::tombstone(name))) return false;
  std::string value;
  put_varint(value, commit());
  builder_->put(catalog_key::tombstone(name), std::move(value));
  return true;
}

void Workspace::store_settings() {
  const std::string encoded = encode(settings());
  const std::optional<ByteReader> known = corpus()->catalog().get(catalog_key::kSettings);
  if (!known || known->rest() != encoded) builder_->put(std::string(catalog_key::kSettings), encoded);
}

void Workspace::close_commit() {
  store_settings();
  builder_->put(catalog_key::commit(commit()), encode(record_));
  settle();
  resume_after(commit(), record_);
}

void Workspace::publish() {
  chain().save(summary().depths());
  poll();
  manifest_.segments = chain_.infos();
  folder_.publish(manifest_);
}

}  // namespace xylem::pipeline
