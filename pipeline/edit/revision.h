// Adds documents and versions to the commit in the making, and keeps its record true.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pipeline/edit/splicer.h"

namespace xylem::pipeline {

/// Registers a new document whose tokens were just written. Sets the row's commit.
DocumentId add_document(Workspace& workspace, const std::string& name, indexfmt::DocumentRow row);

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

  /// The new version has those of the old one unless these are set.
  std::optional<BlobId> context;
  std::optional<BlobId> attachments;
  std::optional<bool> is_edited;

  /// It is one of so many records that searches would be slow if they were in pieces, and each had to be
  /// opened.
  bool is_in_bulk = false;

  /// What the version says that it changed, where that is less than the splices replace.
  struct ChangedBytes {
    uint64_t added = 0;
    uint64_t removed = 0;
  };
  std::optional<ChangedBytes> changed_bytes;

  /// Each of these ends the revision.
  void splice(std::span<const Splice> splices, TokenSequence& tokens);
  void set_attachments(const std::vector<indexfmt::Attachment>& list);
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
