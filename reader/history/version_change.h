// Where a version differs from the one before it. The piece tables tell, so no token is read: what both
// versions take from the same place of the tape is the same.
#pragma once

#include <vector>

#include "reader/view/corpus.h"

namespace xylem::reader {

struct VersionChange {
  /// Null where the document was not there.
  ViewPointer before;
  ViewPointer after;

  /// The parts of each, in its own offsets, that the other does not share. They may hold equal tokens too.
  std::vector<indexfmt::Extent> removed;
  std::vector<indexfmt::Extent> added;
};

/// Serves one document's changes in any order, and neighbours cheapest.
class VersionChanges {
 public:
  /// Up to the corpus's commit.
  VersionChanges(Corpus& corpus, DocumentId document);

  /// Removals are among them.
  const std::vector<indexfmt::Version>& versions() const { return versions_; }

  /// What led to `versions()[i]`.
  VersionChange at(size_t i);

 private:
  ViewPointer open(size_t i, bool as_delta);

  Corpus& corpus_;
  DocumentId document_;
  std::vector<indexfmt::Version> versions_;
  VersionChange last_;  // only its views
};

}  // namespace xylem::reader
