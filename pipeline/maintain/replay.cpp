#include "pipeline/maintain/replay.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "pipeline/ingest/input_memory.h"
#include "pipeline/revise/tree_diff.h"
#include "reader/view/attachments.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Mapped pages count as memory, so they are let go after so many documents.
constexpr uint64_t kDocumentsBetweenReleases = 256;

std::vector<Splice> splices_between(std::span<const Piece> before, DocumentView& after) {
  Offsets old_size;
  for (const Piece& piece : before) old_size += piece.extent.size;
  std::vector<SharedStretch> shared = shared_stretches(before, after.pieces());
  shared.push_back({old_size, after.size(), {}});
  std::vector<Splice> splices;
  Splice gap;
  for (const SharedStretch& stretch : shared) {
    gap.end = stretch.in_old.tokens();
    gap.last = stretch.in_new.tokens();
    after.corpus().store().require(gap.begin <= gap.end, "a version's pieces are out of order");
    if (gap.begin < gap.end || gap.first < gap.last) splices.push_back(gap);
    gap = {gap.end + stretch.size.tokens(), 0, gap.last + stretch.size.tokens(), 0};
  }
  return splices;
}

class Replay {
 public:
  Replay(const std::shared_ptr<const reader::Store>& source, Workspace& target, const ReplayOptions& options)
      : source_(std::make_shared<Corpus>(source, options.last, target.resources().options.cancelled)),
        catalog_(source_->catalog()),
        target_(target),
        options_(options),
        had_documents_(target.record().documents > 0),
        paths_(target.types().adopt(source->summary())) {}

  void run() {
    copy_schema(catalog_, target_);
    if (options_.with_input_memory) copy_input_memory(catalog_, target_);
    read_tombstones();
    DocumentId next{0};
    for (commit_ = options_.first; commit_ <= options_.last; ++commit_) {
      const CommitRecord record = catalog_.commit(commit_);
      for (const std::string& name : tombstones_[commit_]) delete_by_name(name);
      const DocumentId known = next;
      for (; raw(next) < record.documents; next = successor(next)) add(next);
      const std::string prefix = catalog_key::changes(commit_);
      MergedCursor changes = catalog_.cursor();
      for (changes.seek(prefix); changes.within(prefix); changes.next()) {
        if (const DocumentId id{catalog_key::number_at(changes.key(), prefix.size())}; id < known) change(id);
      }
      target_.record().time = std::min(record.time, options_.latest_time.value_or(record.time));
      target_.record().message = record.message;
      target_.close_commit();
    }
  }

 private:
  void read_tombstones() {
    MergedCursor records = catalog_.cursor();
    for (records.seek(catalog_key::kTombstones);
         options_.with_removed && records.within(catalog_key::kTombstones); records.next()) {
      const CommitNumber commit = std::max(options_.first, records.newest_value().varint());
      const std::string name(records.key().substr(catalog_key::kTombstones.size()));
      const std::optional<DocumentId> id = catalog_.find(name);
      if (!id || (catalog_.row(*id).commit > commit && !options_.left_out.contains(*id)))
        tombstones_[commit].push_back(name);
    }
  }

  bool target_has(const std::string& name) {
    return had_documents_ && target_.corpus()->catalog().find(name);
  }

  void delete_by_name(const std::string& name) {
    if (!target_has(name)) {
      target_.catalog_writer().put_tombstone(name, target_.commit());
    } else if (Revision revision(target_, name); revision.view()) {
      revision.remove();
    }
  }

  Version version_at(DocumentId id, CommitNumber commit) {
    if (++documents_read_ % kDocumentsBetweenReleases == 0) source_->store().release_pages();
    const std::optional<Version> version = catalog_.version_at(id, commit);
    source_->store().require(version.has_value(), "a document is older than its first version");
    return *version;
  }

  BlobId context_of(const Version& version) {
    const auto [entry, is_new] = contexts_.try_emplace(version.context);
    if (is_new) entry->second = copy_context(catalog_, target_, version.context);
    return entry->second;
  }

  BlobId attachments_of(DocumentView& view) {
    std::vector<Attachment> attachments = reader::attachments_of(view);
    for (Attachment& attachment : attachments)
      attachment.content = target_.catalog_writer().put_blob(catalog_.blob(attachment.content));
    return target_.catalog_writer().put_blob(encode(attachments));
  }

  void add(DocumentId id) {
    if (options_.left_out.contains(id)) return;
    const std::string name(catalog_.name(id));
    DocumentRow row = catalog_.row(id);
    if (target_has(name)) {
      if (!row.is_record ||
          !target_.corpus()->catalog().row(*target_.corpus()->catalog().find(name)).is_record) {
        throw Error(ErrorCode::bad_input,
                    fmt::format("{} has a document '{}', and so has an index before it. Only "
                                "records with keys replace each other; index with --base to keep names apart",
                                source_->store().name(), name));
      }
      continued_.insert(id);
      return change(id);
    }
    const Version version = version_at(id, commit_);
    if (version.removed && !options_.with_removed) return;
    const ViewPointer view = version.removed ? nullptr : source_->open(id, version);
    row = {{target_.segments().builder().tape_end(), {}},
           0,
           version.number,
           BlobId::none,
           false,
           row.is_record,
           row.is_no_part};
    if (view) {
      ViewTokens tokens(*view, paths_);
      row.context = context_of(version);
      row.is_large = view->size().bytes() > kLargeDocumentBytes;
      row.stretch =
          write_stretch(target_, row.is_large ? StretchKind::large_document : StretchKind::document, tokens);
    }
    const DocumentId ours = add_document(target_, name, row);
    copy_retired_steps(id, ours);
    if (view && (version.attachments != BlobId::none || version.is_edited)) {
      const uint64_t bytes = row.stretch.size.bytes();
      const Version attached{
          0,           row.version, false, row.context, attachments_of(*view), std::nullopt,
          row.stretch, bytes,       bytes, 0,           version.is_edited};
      target_.segments().builder().put(catalog_key::version(ours, target_.commit()), encode(attached));
    }
    target_.segments().make_room();
  }

  void copy_retired_steps(DocumentId theirs, DocumentId ours) {
    if (!retired_) retired_.emplace(catalog_.cursor());
    const std::string prefix = catalog_key::retired(theirs);
    for (retired_->seek(prefix); retired_->within(prefix); retired_->next()) {
      target_.segments().builder().put(
          catalog_key::retired(ours).append(retired_->key().substr(prefix.size())),
          std::string(retired_->newest_value().rest()));
    }
  }

  void change(DocumentId id) {
    if (options_.left_out.contains(id)) return;
    const Version version = version_at(id, commit_);
    Revision revision(target_, std::string(catalog_.name(id)));
    if (version.removed) return revision.view() ? revision.remove() : void();

    const Pieces pieces = version.delta ? catalog_.pieces(*version.delta) : catalog_.pieces(version);
    DocumentView view(source_, id, version, pieces);
    ViewTokens tokens(view, paths_);
    revision.context = context_of(version);
    revision.is_edited = version.is_edited;
    if (continued_.contains(id)) {
      continue_record(revision, tokens);
      return carry_attachments(view);
    }
    revision.attachments = attachments_of(view);
    revision.changed_bytes = {version.bytes_added, version.bytes_removed};
    const Version before = version_at(id, commit_ - 1);
    revision.splice(splices_between(before.removed ? Pieces() : catalog_.pieces(before), view), tokens);
  }

  /// As a single run would: the record is compared with the one that is there, whose labels go on.
  void continue_record(Revision& revision, TokenSequence& tokens) {
    const ViewPointer& stored = revision.view();
    if (stored && stored->version().context == revision.context && same_tokens(*stored, tokens)) return;
    TokenBuffer buffer(target_.resources().spill_place);
    for (uint64_t i = 0; i < tokens.size(); ++i) buffer.push_back(tokens.at(i));
    revise(revision, buffer);
  }

  /// The target has the tokens of `theirs` now, but under its own labels. An attachment follows its token,
  /// and joins those that the record had in the target.
  void carry_attachments(DocumentView& theirs) {
    if (theirs.version().attachments == BlobId::none) return;
    Revision revision(target_, std::string(catalog_.name(theirs.id())));
    DocumentView& ours = revision.present_view();
    std::vector<Attachment> attachments = reader::attachments_of(ours);
    std::vector<Attachment>& carried = carried_[theirs.id()];
    const auto detach = [&](const Attachment& one) {
      std::erase_if(attachments, [&](const Attachment& other) {
        return other.name == one.name && other.label == one.label;
      });
    };
    std::ranges::for_each(carried, detach);
    carried = reader::attachments_of(theirs);
    for (Attachment& attachment : carried) {
      attachment.label = to_string(reader::label_of(ours, reader::require_label(theirs, attachment.label)));
      attachment.content = target_.catalog_writer().put_blob(catalog_.blob(attachment.content));
      detach(attachment);
      attachments.push_back(attachment);
    }
    revision.set_attachments(attachments);
  }

  std::shared_ptr<Corpus> source_;
  reader::Catalog& catalog_;
  Workspace& target_;
  const ReplayOptions& options_;
  bool had_documents_;
  std::vector<PathId> paths_;
  CommitNumber commit_ = 0;
  uint64_t documents_read_ = 0;
  std::optional<MergedCursor> retired_;
  std::map<CommitNumber, std::vector<std::string>> tombstones_;
  std::unordered_map<BlobId, BlobId> contexts_;
  std::unordered_set<DocumentId> continued_;                         // records that the target had already
  std::unordered_map<DocumentId, std::vector<Attachment>> carried_;  // of those, from their last version
};

}  // namespace

void replay(const std::shared_ptr<const reader::Store>& source, Workspace& target,
            const ReplayOptions& options) {
  Replay(source, target, options).run();
}

BlobId copy_context(reader::Catalog& source, Workspace& target, BlobId context) {
  return target.catalog_writer().put_context(source.context(context, true));
}

void copy_schema(reader::Catalog& source, Workspace& target) {
  if (target.types().has_schema()) return;
  if (const std::optional<formats::Schema> schema = stored_schema(source)) target.set_schema(*schema);
}

}  // namespace xylem::pipeline
