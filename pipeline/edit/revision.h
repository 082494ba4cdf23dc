// Adds documents and versions to the commit in the making, and keeps its record true.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pipeline/edit/splicer.h"

namespace indexfmt::xylem::pipeline {

/// Registers a new document whose tokens were just written. Sets the row's commit.
DocumentId add_document(Workspace& workspace, const std::string& name, indexfmt::DocumentRow row);

/// The part of that which is the catalog's.
void put_document_keys(SegmentBuilder& builder, const std::string& name, DocumentId id, bool is_large);

/// Writes all of `tokens` as one stretch.
Extent write_stretch(Workspace& workspace, StretchKind kind, TokenSequence& tokens);

/// The steps that the children of one element have had, and those that new children may take.
class Siblings {
 public:
  /// Returns a step just before `next`, or just after `previous`. Both are living children with none between
  /// them; either may be missing.
  indexfmt::Step before(const std::optional<indexfmt::Step>& previous, const std::optional<indexfmt::Step>& next) const;
  indexfmt::Step after(const std::optional<indexfmt::Step>& previous, const std::optional<indexfmt::Step>& next) const;

  /// The children from token `begin` up to `end`, if there are any, are being deleted.
  void retire(DocumentView& view, TokenIndex begin, TokenIndex end);

 private:
  friend class Revision;
  Siblings(Workspace& workspace, Corpus& corpus, DocumentId document, const indexfmt::Label& parent);

  Workspace& workspace_;
  DocumentId document_;
  std::string parent_;
  std::vector<indexfmt::RetiredSteps> retired_;  // in order, and none overlapping
};

/// One change to a document that has been in the index. A second change in the same commit joins the first in
/// one version.
class Revision {
 public:
  /// Settles the workspace if the document is unsettled.
  Revision(Workspace& workspace, const std::string& name);

  Workspace& workspace() const { return workspace_; }
  Corpus& corpus() const { return *corpus_; }
  DocumentId id() const { return id_; }

  /// Null if the document is removed.
  const ViewPointer& view() const { return view_; }

  /// Throws ErrorCode::not_found if it is.
  DocumentView& present_view() const;

  Siblings children_of(const indexfmt::Label& parent) const { return {workspace_, *corpus_, id_, parent}; }

  /// The new version has those of the old one unless these are set.
  std::optional<BlobId> context;
  std::optional<BlobId> attachments;

  /// Each of these ends the revision.
  void splice(std::span<const Splice> splices, TokenSequence& tokens);
  void remove();

 private:
  void record(indexfmt::Version version);

  Workspace& workspace_;
  std::string name_;
  std::shared_ptr<Corpus> corpus_;
  DocumentId id_{};
  indexfmt::Version current_;
  indexfmt::KnownNodes known_nodes_;
  ViewPointer view_;
};

/// Stores a piece table and returns its root. With `written`, the new nodes are kept there and become known
/// too.
uint64_t store_pieces(Workspace& workspace, const indexfmt::Pieces& pieces, indexfmt::KnownNodes& known,
                      std::deque<std::string>* written = nullptr);

}  // namespace xylem::pipeline
