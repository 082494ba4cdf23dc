// Saves single documents whose history cannot be replayed.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "pipeline/ingest/ingest.h"
#include "pipeline/salvage/damaged_store.h"
#include "pipeline/salvage/lenient_reader.h"

namespace xylem::pipeline {

class DocumentRecovery {
 public:
  /// `target` has the history up to commit `kept`. Text that fits in no document goes to `loose_text`.
  DocumentRecovery(const std::shared_ptr<const reader::Store>& source, Workspace& target, CommitNumber kept,
                   Tell lost, reader::ByteSink loose_text);

  /// Brings a document in the target to its newest version that can be read: from its tokens, with its
  /// labels, or else from its bytes. With `was_replayed`, the target has it as of `kept`.
  void save(DocumentId id, bool was_replayed);

  void finish() { ingest_.drain(); }

 private:
  struct DamagedDocument {
    DocumentId id{};
    std::string name;
    bool was_replayed = false;
    bool is_record = false;
    bool is_no_part = false;
    bool knows_history = true;
    std::map<CommitNumber, indexfmt::Version, std::greater<>> versions;
  };

  DamagedDocument examine(DocumentId id, bool was_replayed);
  indexfmt::DocumentContext context_of(const indexfmt::Version& version) const;
  BlobId copy_attachments(const DamagedDocument& document, const indexfmt::Version& version);
  bool save_tokens(const DamagedDocument& document, const indexfmt::Version& version);
  bool save_bytes(const DamagedDocument& document, const indexfmt::Version& version);
  void save_loose_text(const DamagedDocument& document, const indexfmt::Version& version);
  void remove(const DamagedDocument& document);

  std::shared_ptr<Corpus> source_;
  LenientReader reader_;
  Workspace& target_;
  CommitNumber kept_;
  Tell lost_;
  reader::ByteSink loose_text_;
  std::vector<PathId> paths_;
  InputReport report_;
  Ingest ingest_;
};

}  // namespace xylem::pipeline
