#include "pipeline/revise/revert.h"

#include <algorithm>
#include <set>

#include "pipeline/revise/tree_diff.h"
#include "reader/view/attachments.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// The attachments of `old`, under the labels that their elements have in `now`, which has the same tokens.
std::vector<Attachment> moved_attachments(DocumentView& old, DocumentView& now) {
  std::vector<Attachment> attachments = reader::attachments_of(old);
  for (Attachment& attachment : attachments)
    attachment.label = to_string(reader::label_of(now, reader::require_label(old, attachment.label)));
  return attachments;
}

bool is_as_it_was(DocumentView& old, DocumentView& now) {
  ViewTokens tokens(old);
  return old.version().context == now.version().context && old.size() == now.size() &&
         same_tokens(now, tokens) &&
         encode(moved_attachments(old, now)) == encode(reader::attachments_of(now));
}

void restore_content(Revision& revision, DocumentView& old) {
  ViewTokens stored(old);
  TokenBuffer tokens(revision.workspace().resources().spill_place);
  for (uint64_t i = 0; i < stored.size(); ++i) tokens.push_back(stored.at(i));
  revision.context = old.version().context;
  revision.attachments = BlobId::none;
  revision.is_edited = true;
  revise(revision, tokens, Matching::by_label);
}

/// The new labels are known only once the content can be read, so this is a second change.
void restore_attachments(Workspace& workspace, const std::string& name, DocumentView& old) {
  if (old.version().attachments == BlobId::none) return;
  Revision revision(workspace, name);
  revision.set_attachments(moved_attachments(old, revision.present_view()));
}

/// Those that were added, changed or removed after a commit.
std::set<DocumentId> touched_after(Corpus& corpus, CommitNumber commit) {
  std::set<DocumentId> touched;
  for (DocumentId id{corpus.catalog().commit(commit).documents}; id < corpus.end(); id = successor(id))
    touched.insert(id);
  MergedCursor changes = corpus.catalog().cursor();
  while (++commit <= corpus.commit()) {
    const std::string prefix = catalog_key::changes(commit);
    for (changes.seek(prefix); changes.within(prefix); changes.next())
      touched.insert(DocumentId{catalog_key::number_at(changes.key(), prefix.size())});
  }
  return touched;
}

}  // namespace

void revert_document(Workspace& workspace, const std::string& name, uint64_t version) {
  if (version == 0) throw Error(ErrorCode::usage, "versions count from 1");
  Revision revision(workspace, name);
  const ViewPointer old = revision.corpus().open(name, version);
  restore_content(revision, *old);
  restore_attachments(workspace, name, *old);
}

void revert_index(Workspace& workspace, CommitNumber commit) {
  workspace.segments().settle();
  const std::shared_ptr<Corpus> now = workspace.corpus();
  const auto then =
      std::make_shared<Corpus>(now->shared_store(), commit, workspace.resources().options.cancelled);
  std::vector<DocumentId> with_attachments;
  for (const DocumentId id : touched_after(*now, commit)) {
    const ViewPointer old = then->open(id);
    Revision revision(workspace, std::string(now->catalog().name(id)));
    if (!old) {
      if (revision.view()) revision.remove();
    } else if (!revision.view() || !is_as_it_was(*old, *revision.view())) {
      restore_content(revision, *old);
      if (old->version().attachments != BlobId::none) with_attachments.push_back(id);
    }
  }
  for (const DocumentId id : with_attachments)
    restore_attachments(workspace, std::string(now->catalog().name(id)), *then->open(id));
}

}  // namespace xylem::pipeline
