#include "pipeline/edit/revision.h"

#include <algorithm>
#include <array>
#include <cassert>

#include "pipeline/edit/child_steps.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Adds one document to a commit's counts, or takes it out again.
void count(CommitRecord& record, bool was_present, bool is_present, int64_t sign) {
  const auto step = static_cast<uint64_t>(sign);
  if (was_present || is_present)
    (!was_present ? record.added : is_present ? record.changed : record.removed) += step;
  if (was_present != is_present) record.live_documents += is_present ? step : 0 - step;
}

}  // namespace

DocumentId add_document(Workspace& workspace, const std::string& name, DocumentRow row) {
  SegmentBuilder& builder = workspace.segments().builder();
  row.commit = workspace.commit();
  const DocumentId id = builder.add_document(row);
  workspace.catalog_writer().put_document(name, id, row.is_large);
  workspace.segments().touch(name);
  assert(raw(id) == workspace.record().documents);
  workspace.record().documents = raw(id) + 1;
  count(workspace.record(), false, row.stretch.size.tokens() > 0, 1);
  return id;
}

uint64_t store_pieces(Workspace& workspace, const Pieces& pieces, KnownNodes& known,
                      std::deque<std::string>* written) {
  SegmentBuilder& builder = workspace.segments().builder();
  std::string& nodes = builder.piece_nodes();
  const size_t first = nodes.size();
  const uint64_t root = write_pieces(pieces, known, builder.begin().piece_bytes, nodes);
  if (written == nullptr) return root;
  for (ByteReader in(written->emplace_back(nodes.substr(first)), ""); !in.done();) {
    const uint64_t address = builder.begin().piece_bytes + nodes.size() - in.rest().size();
    known.emplace(in.string(), address);
  }
  return root;
}

Revision::Revision(Workspace& workspace, const std::string& name) : workspace_(workspace), name_(name) {
  if (workspace.segments().is_unsettled(name)) workspace.segments().settle();
  corpus_ = workspace.corpus();
  id_ = corpus_->id_of(name);
  const std::optional<Version> version = corpus_->catalog().version_at(id_, workspace.commit());
  corpus_->store().require(version.has_value(), "a document has no version");
  current_ = *version;
  if (current_.removed) return;
  view_ = std::make_shared<DocumentView>(corpus_, id_, current_,
                                         corpus_->catalog().pieces(current_, &known_nodes_));
}

DocumentView& Revision::present_view() const { return view_ ? *view_ : *corpus_->open(name_); }

void Revision::splice(std::span<const Splice> splices, TokenSequence& tokens) {
  const Spliced spliced = apply_splices(workspace_, *corpus_, id_, view_.get(), splices, tokens);
  Version version;
  version.context = context.value_or(current_.context);
  version.attachments = attachments.value_or(current_.attachments);
  version.is_edited = is_edited.value_or(current_.is_edited);
  version.bytes = current_.bytes + spliced.bytes_added - spliced.bytes_removed;
  version.bytes_added = changed_bytes ? changed_bytes->added : spliced.bytes_added;
  version.bytes_removed = changed_bytes ? changed_bytes->removed : spliced.bytes_removed;
  if (current_.commit == workspace_.commit()) {
    version.bytes_added = std::min(version.bytes, version.bytes_added + current_.bytes_added);
    version.bytes_removed += current_.bytes_removed;
  }
  if (spliced.pieces.size() == 1) {
    version.whole = spliced.pieces.front().extent;
  } else {
    version.delta = store_pieces(workspace_, spliced.pieces, known_nodes_);
  }
  record(version);
}

void Revision::set_attachments(const std::vector<Attachment>& list) {
  attachments = workspace_.catalog_writer().put_blob(encode(list));
  TokenBuffer nothing(workspace_.resources().spill_place);
  splice({}, nothing);
}

void Revision::remove() {
  DocumentView& view = present_view();
  ChildSteps(*this, view.root()).retire_all();
  TokenBuffer nothing(workspace_.resources().spill_place);
  apply_splices(workspace_, *corpus_, id_, &view, std::array{Splice{0, view.token_count()}}, nothing);
  record({0, 0, true});
}

void Revision::record(Version version) {
  const CommitNumber commit = workspace_.commit();
  const bool again = current_.commit == commit;
  const std::optional<Version> committed = again ? corpus_->catalog().version_at(id_, commit - 1) : current_;
  const bool was_present = committed && !committed->removed;
  const uint64_t last_number = committed ? committed->number : current_.number - (current_.removed ? 0 : 1);
  version.number = last_number + (version.removed ? 0 : 1);
  if (again) count(workspace_.record(), was_present, !current_.removed, -1);
  count(workspace_.record(), was_present, !version.removed, 1);

  workspace_.segments().builder().put(catalog_key::version(id_, commit), encode(version));
  workspace_.segments().builder().put(catalog_key::change(commit, id_), {});
  workspace_.segments().touch(name_);
  workspace_.segments().make_room();
}

}  // namespace xylem::pipeline
