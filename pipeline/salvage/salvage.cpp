#include "pipeline/salvage/salvage.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "indexfmt/segment/mend.h"
#include "pipeline/api/writer_impl.h"
#include "pipeline/ingest/configuration.h"
#include "pipeline/maintain/compaction.h"
#include "pipeline/maintain/replay.h"
#include "pipeline/salvage/document_recovery.h"
#include "reader/inspect/verify.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

class Salvage {
 public:
  Salvage(const std::filesystem::path& out, const WriterOptions& options, const SalvageListener& listener)
      : options_(options),
        folder_(scratch_path_for(out), IndexFolder::Mode::scratch, options),
        resources_(options, folder_.path()),
        mended_(listener.mended ? listener.mended : [](const std::string&) {}),
        lost_([this, &listener](const std::string& what) {
          ++report_.losses;
          if (listener.lost) listener.lost(what);
        }) {}

  SalvageReport run(const std::filesystem::path& index, const std::filesystem::path& out) {
    damaged_ = open_damaged_store(index, resources_.spill_place, mended_, lost_, poll_);
    if (!is_readable([&] { replay_history(); })) start_without_history();
    rescue_the_rest();
    for (const DamagedStore::LostSegment& lost_segment : damaged_.lost_segments) carve(lost_segment);
    keep_tags();
    report_.documents = workspace_->record().live_documents;
    compact_workspace(*workspace_);
    workspace_->publish();
    workspace_.reset();
    if (loose_text_) {
      loose_text_->close();
      folder_.move_export_to(folder_.path() / kLooseTextFile);
    }
    folder_.move_to(out);
    return report_;
  }

 private:
  const Manifest& old() const { return damaged_.store->manifest(); }

  void start(CommitNumber oldest) {
    Manifest manifest{oldest - 1, oldest, 1, old().settings};
    stamp_versions(manifest.settings);
    workspace_.emplace(folder_, std::move(manifest), options_);
  }

  void replay_history() {
    const CommitNumber head = damaged_.unbroken->manifest().head;
    if (head < old().oldest) return start_without_history();
    const auto leave_out = [&](const reader::DamagedDocument& document) { left_out_.insert(document.id); };
    reader::verify(damaged_.unbroken, head, {{}, leave_out, poll_});
    start(old().oldest);
    replay(damaged_.unbroken, *workspace_, {old().oldest, head, left_out_});
    replayed_ = reader::Catalog(*damaged_.unbroken).commit(head).documents;
    kept_ = head;
    report_.commits = head + 1 - old().oldest;
  }

  void start_without_history() {
    start(1);
    const LenientReader reader(damaged_.store->files());
    std::optional<formats::Schema> schema;
    if (!is_readable([&] { schema = stored_schema(reader); })) lost_("the schema");
    if (schema) workspace_->set_schema(*schema);
  }

  /// All documents but those of which nothing at all is left.
  template <class Visit>
  void for_each_document(Visit visit) const {
    const reader::SegmentFiles& files = damaged_.store->files();
    uint64_t bytes = 0;
    for (const auto& file : files) bytes += file->bytes().size();
    std::set<DocumentId> changed;
    if (!damaged_.stand_ins.empty()) {
      LenientReader(files).scan(catalog_key::kVersions, [&](std::string_view key, ByteReader) {
        changed.insert(DocumentId{catalog_key::number_at(key, 1)});
      });
    }
    for (size_t i = 0; i < files.size(); ++i) {
      const uint64_t begin = files[i]->coverage().begin.documents;
      const DocumentId end{files[i]->coverage().end.documents};
      if (std::ranges::binary_search(damaged_.stand_ins, i)) {
        std::for_each(changed.lower_bound(DocumentId{begin}), changed.lower_bound(end), visit);
      } else {
        for (DocumentId id{begin}; id < end && raw(id) - begin < bytes; id = successor(id)) visit(id);
      }
    }
  }

  void rescue_the_rest() {
    const bool has_later_commits = kept_ < old().head;
    if (has_later_commits) {
      lost_(fmt::format("the log from commit {} on; what was saved of those commits is in one",
                        std::max(kept_ + 1, old().oldest)));
    }
    const bool is_complete = !has_later_commits && report_.commits > 0;
    if (is_complete && left_out_.empty()) return;
    DocumentRecovery recovery(damaged_.store, *workspace_, kept_, lost_,
                              [this](std::string_view text) { write_loose(text); });
    for_each_document([&](DocumentId id) {
      const bool was_replayed = raw(id) < replayed_ && !left_out_.contains(id);
      // Documents past the last commit are those of a writer that died.
      if (is_complete && (was_replayed || raw(id) >= replayed_)) return;
      workspace_->resources().poll();
      recovery.save(id, was_replayed);
    });
    recovery.finish();
    CommitRecord& record = workspace_->record();
    if (record.added + record.changed + record.removed == 0) return;
    if (is_complete)
      lost_("the place of the damaged documents in the order and in the log; they were added again last");
    record.time = source_date().value_or(std::time(nullptr));
    record.message = "salvaged";
    workspace_->close_commit();
  }

  void carve(const DamagedStore::LostSegment& lost_segment) {
    std::string heading = fmt::format("\n==> {} <==\n", lost_segment.name);
    carve_source(lost_segment.mapping.bytes,
                 [&](std::string_view text) { write_loose(std::exchange(heading, {}).append(text)); });
  }

  void write_loose(std::string_view text) {
    if (!loose_text_) loose_text_ = folder_.create_export();
    loose_text_->append(text);
    report_.loose_bytes += text.size();
  }

  void keep_tags() {
    for (const auto& [tag, commit] : old().tags) {
      if (commit >= old().oldest && commit <= kept_) {
        workspace_->manifest().tags.emplace(tag, commit);
      } else {
        lost_(fmt::format("the tag '{}' of commit {}", tag, commit));
      }
    }
  }

  const WriterOptions& options_;
  IndexFolder folder_;
  Resources resources_;
  Tell mended_;
  Tell lost_;
  std::function<void()> poll_ = [this] { resources_.poll(); };
  DamagedStore damaged_;
  std::optional<Workspace> workspace_;
  std::unique_ptr<WritableFile> loose_text_;
  std::set<DocumentId> left_out_;
  CommitNumber kept_ = 0;  // the last commit that was replayed
  uint64_t replayed_ = 0;  // the documents that it knew
  SalvageReport report_;
};

}  // namespace

SalvageReport salvage(const std::filesystem::path& index, const std::filesystem::path& out,
                      const WriterOptions& options, const SalvageListener& listener) {
  return guarded([&] { return Salvage(out, checked(options), listener).run(index, out); });
}

}  // namespace xylem::pipeline
