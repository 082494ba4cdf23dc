#include "pipeline/edit/revision.h"

#include <algorithm>
#include <array>

#include "reader/view/siblings.h"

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

void insert_range(std::vector<RetiredSteps>& ranges, RetiredSteps range) {
  const auto begin = std::ranges::lower_bound(ranges, range.first, {}, &RetiredSteps::last);
  const auto end = std::ranges::upper_bound(ranges, range.last, {}, &RetiredSteps::first);
  if (begin < end) range = {std::min(range.first, begin->first), std::max(range.last, std::prev(end)->last)};
  ranges.insert(ranges.erase(begin, std::max(begin, end)), std::move(range));
}

}  // namespace

void put_document_keys(SegmentBuilder& builder, const std::string& name, DocumentId id, bool is_large) {
  std::string number;
  put_varint(number, raw(id));
  builder.put(catalog_key::name(name), std::move(number));
  builder.put(catalog_key::document(id), name);
  if (is_large) builder.put(catalog_key::large_document(id), {});
}

DocumentId add_document(Workspace& workspace, const std::string& name, DocumentRow row) {
  SegmentBuilder& builder = workspace.builder();
  row.commit = workspace.commit();
  const DocumentId id = builder.add_document(row);
  put_document_keys(builder, name, id, row.is_large);
  workspace.touch(name);
  workspace.record().documents = raw(id) + 1;
  count(workspace.record(), false, row.stretch.size.tokens() > 0, 1);
  return id;
}

Extent write_stretch(Workspace& workspace, StretchKind kind, TokenSequence& tokens) {
  workspace.inverter().begin_stretch(kind);
  workspace.analyzer().start(workspace.inverter());
  for (uint64_t i = 0, size = tokens.size(); i < size; ++i) workspace.analyzer().push(tokens.at(i));
  workspace.analyzer().finish();
  return workspace.inverter().end_stretch();
}

uint64_t store_pieces(Workspace& workspace, const Pieces& pieces, KnownNodes& known,
                      std::deque<std::string>* written) {
  SegmentBuilder& builder = workspace.builder();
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

Siblings::Siblings(Workspace& workspace, Corpus& corpus, DocumentId document, const Label& parent)
    : workspace_(workspace), document_(document), parent_(to_string(parent)) {
  std::vector<RetiredSteps> stored = reader::retired_steps(corpus, document, parent);
  std::ranges::sort(stored, {}, &RetiredSteps::first);
  for (RetiredSteps& range : stored) insert_range(retired_, std::move(range));
}

Step Siblings::before(const std::optional<Step>& previous, const std::optional<Step>& next) const {
  const auto above =
      next ? std::ranges::lower_bound(retired_, *next, {}, &RetiredSteps::last) : retired_.end();
  if (above == retired_.begin()) return step_between(previous, next);
  return step_between(std::max(previous, std::optional(std::prev(above)->last)), next);
}

Step Siblings::after(const std::optional<Step>& previous, const std::optional<Step>& next) const {
  const auto above =
      previous ? std::ranges::upper_bound(retired_, *previous, {}, &RetiredSteps::first) : retired_.begin();
  return step_between(previous,
                      above != retired_.end() && (!next || above->first < *next) ? above->first : next);
}

void Siblings::retire(DocumentView& view, TokenIndex begin, TokenIndex end) {
  const TokenIndex first = reader::element_from(view, begin);
  if (first >= end) return;
  const RetiredSteps range{view.step(first), view.step(reader::element_before(view, end))};
  workspace_.builder().put(catalog_key::retired(document_, parent_, range.last), encode(range));
  insert_range(retired_, range);
}

Revision::Revision(Workspace& workspace, const std::string& name) : workspace_(workspace), name_(name) {
  if (workspace.is_unsettled(name)) workspace.settle();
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
  version.bytes = current_.bytes + spliced.bytes_added - spliced.bytes_removed;
  version.bytes_added = spliced.bytes_added;
  version.bytes_removed = spliced.bytes_removed;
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

void Revision::remove() {
  DocumentView& view = present_view();
  const TokenIndex root = view.root();
  children_of({}).retire(view, root + 1, view.end_of(root));
  TokenBuffer nothing(workspace_.spill_place());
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

  workspace_.builder().put(catalog_key::version(id_, commit), encode(version));
  workspace_.builder().put(catalog_key::change(commit, id_), {});
  workspace_.touch(name_);
  workspace_.make_room();
}

}  // namespace xylem::pipeline
