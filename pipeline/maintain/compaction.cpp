#include "pipeline/maintain/compaction.h"

#include <algorithm>
#include <map>

#include "pipeline/edit/piece_list.h"
#include "pipeline/edit/revision.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

// A checkpoint is due when the changes since the last reach half the document. Each version counts for some
// bytes beyond those that it changes, since every splice makes reading a little slower.
constexpr uint64_t kVersionBytes = 512;
constexpr uint64_t kLeastThreshold = 2048;

constexpr uint64_t kGarbageShare = 8;

/// For each entry of a document's history, whether the policy wants it whole.
std::vector<bool> wanted_whole(const Manifest& manifest, const std::vector<Version>& history) {
  const Policy policy = manifest.settings.policy;
  const bool checkpoints = policy == Policy::checkpoints || policy == Policy::latest_checkpoints;
  std::vector<bool> wanted(history.size(), policy == Policy::full);
  uint64_t changes = 0;
  for (size_t i = 1; checkpoints && i < history.size(); ++i) {
    changes = history[i - 1].removed
                  ? 0
                  : changes + history[i].bytes_added + history[i].bytes_removed + kVersionBytes;
    wanted[i] = changes >= std::max(kLeastThreshold, history[i].bytes / 2);
    if (wanted[i]) changes = 0;
  }
  if (policy == Policy::latest || policy == Policy::latest_checkpoints) wanted.back() = true;
  for (const auto& [tag, commit] : manifest.tags) {
    const auto after = std::ranges::upper_bound(history, commit, {}, &Version::commit);
    if (policy == Policy::latest_checkpoints && after != history.begin())
      wanted[after - history.begin() - 1] = true;
  }
  return wanted;
}

template <class Visit>
void for_each_history(Workspace& workspace, Corpus& corpus, Visit visit) {
  reader::Catalog& catalog = corpus.catalog();
  for (auto id = catalog.next_changed(DocumentId{0}); id; id = catalog.next_changed(successor(*id))) {
    const std::vector<Version> history = catalog.history(*id, workspace.commit());
    corpus.store().require(!history.empty(), "a document has no version");
    visit(*id, history, wanted_whole(workspace.manifest(), history));
    workspace.segments().make_room();
  }
}

Extent write_copy(Workspace& workspace, Corpus& corpus, DocumentId id, const Version& version) {
  const ViewPointer view = corpus.open(id, version);
  ViewTokens tokens(*view);
  const Extent stretch = write_stretch(workspace, StretchKind::copy, tokens);
  workspace.segments().builder().add_stretch({stretch, id});
  return stretch;
}

/// The table of `delta`, with what it shares with `old_base` taken from `new_base`, which has the same
/// tokens.
Pieces rebased(DocumentView& delta, std::span<const Piece> old_base, DocumentView& new_base) {
  PieceList pieces;
  Offsets done;
  for (const SharedStretch& shared : shared_stretches(old_base, delta.pieces())) {
    pieces.append(delta, done, shared.in_new);
    pieces.append(new_base, shared.in_old, shared.in_old + shared.size);
    done = shared.in_new + shared.size;
  }
  pieces.append(delta, done, delta.size());
  return pieces.pieces();
}

void rebase_history(Workspace& workspace, DocumentId id, const std::map<CommitNumber, Extent>& copies) {
  const std::shared_ptr<Corpus> corpus = workspace.corpus();
  reader::Catalog& catalog = corpus->catalog();
  // How the version before was read until now, and how it will be. Both are empty while that is the same.
  Pieces old_base;
  Pieces new_base;
  std::deque<std::string> written;
  KnownNodes known;
  for (Version version : catalog.history(id, workspace.commit())) {
    const auto copy = copies.find(version.commit);
    if (version.removed || !version.delta) old_base = new_base = {};
    if (new_base.empty() && copy == copies.end()) continue;

    DocumentView delta(corpus, id, version, catalog.pieces(*version.delta));
    if (!new_base.empty()) {
      DocumentView base(corpus, id, version, std::move(new_base));
      new_base = rebased(delta, old_base, base);
      version.delta = store_pieces(workspace, new_base, known, &written);
    }
    old_base.assign(delta.pieces().begin(), delta.pieces().end());
    if (version.whole) old_base = new_base = {};
    if (copy != copies.end()) {
      version.whole = copy->second;
      new_base = {{copy->second, 0}};
      known.clear();
      written.clear();
    }
    workspace.segments().builder().put(catalog_key::version(id, version.commit), encode(version));
    workspace.segments().make_room();
  }
}

}  // namespace

void make_commit_whole(Workspace& workspace) {
  if (workspace.record().changed == 0) return;
  workspace.segments().settle();
  const std::shared_ptr<Corpus> corpus = workspace.corpus();
  const std::string prefix = catalog_key::changes(workspace.commit());
  MergedCursor changes = corpus->catalog().cursor();
  for (changes.seek(prefix); changes.within(prefix); changes.next()) {
    const DocumentId id{catalog_key::number_at(changes.key(), prefix.size())};
    std::optional<Version> version = corpus->catalog().version_at(id, workspace.commit());
    if (!version || version->removed || version->whole) continue;
    version->whole = write_copy(workspace, *corpus, id, *version);
    workspace.segments().builder().put(catalog_key::version(id, version->commit), encode(*version));
    workspace.segments().make_room();
  }
}

bool has_much_garbage(Workspace& workspace) {
  const std::shared_ptr<Corpus> corpus = workspace.corpus();
  uint64_t garbage = 0;
  for_each_history(workspace, *corpus,
                   [&](DocumentId, const std::vector<Version>& history, const std::vector<bool>& wanted) {
                     for (size_t i = 0; i < history.size(); ++i) {
                       if (history[i].whole && history[i].delta && !wanted[i]) garbage += history[i].bytes;
                     }
                   });
  return garbage > corpus->store().manifest().marks().tape.bytes() / kGarbageShare;
}

void make_versions_whole(Workspace& workspace) {
  workspace.segments().settle();
  const std::shared_ptr<Corpus> corpus = workspace.corpus();
  std::map<DocumentId, std::map<CommitNumber, Extent>> copies;
  for_each_history(workspace, *corpus,
                   [&](DocumentId id, const std::vector<Version>& history, const std::vector<bool>& wanted) {
                     for (size_t i = 0; i < history.size(); ++i) {
                       if (!wanted[i] || history[i].removed || history[i].whole) continue;
                       copies[id][history[i].commit] = write_copy(workspace, *corpus, id, history[i]);
                     }
                   });
  // Slices of the copies need their levels, so the copies must be readable first.
  workspace.segments().settle();
  for (const auto& [id, of_document] : copies) rebase_history(workspace, id, of_document);
}

void compact_workspace(Workspace& workspace) {
  make_versions_whole(workspace);
  workspace.fill_columns();
  workspace.segments().chain().merge_all(workspace.summary().depths());
}

}  // namespace xylem::pipeline
