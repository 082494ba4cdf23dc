// From positions on the tape to the documents that may hold them, without opening any.
#pragma once

#include <optional>
#include <vector>

#include "reader/lists/tape_cursor.h"
#include "reader/view/corpus.h"

namespace xylem::reader {

/// The documents, in order, whose deltas or whole copies hold a position of the lists, in any commit.
std::vector<DocumentId> documents_with_later_runs(Corpus& corpus, const Lists& lists);

/// Finds the documents in which some lists have a position. It never misses one. Of a changed document it may
/// be wrong the other way, as the position can belong to a version that the snapshot does not see.
class DocumentFinder {
 public:
  DocumentFinder(Corpus& corpus, const Lists& lists);

  /// The first such document from `from` on.
  std::optional<DocumentId> next(DocumentId from);

 private:
  DocumentId next_first_version(DocumentId from);

  Corpus& corpus_;
  Lane lane_;
  TapeCursor tape_;
  std::vector<DocumentId> changed_;
  DocumentId sought_{1};  // `found_` is next_first_version of everything in [sought_, found_]
  DocumentId found_{0};
};

}  // namespace xylem::reader
