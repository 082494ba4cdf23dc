// Lists the versions that some commits made, by document and then by commit, in batches.
#pragma once

#include <vector>

#include "reader/view/corpus.h"

namespace xylem::pipeline {

struct DocumentVersion {
  DocumentId document;
  indexfmt::Version version;
};

class NewVersions {
 public:
  /// Those after the commit `after`, up to the corpus's own. Removals are left out.
  NewVersions(reader::Corpus& corpus, CommitNumber after);

  /// Empty after the last. Where batches end depends on the documents alone.
  std::vector<DocumentVersion> next_batch();

  static constexpr size_t kBatchVersions = size_t{1} << 14;
  static constexpr uint64_t kBatchBytes = uint64_t{16} << 20;

 private:
  bool next_document();

  reader::Corpus& corpus_;
  CommitNumber after_;
  std::vector<DocumentId> changed_;  // of the older documents; the next is the last
  DocumentId next_added_{};
  std::vector<DocumentVersion> pending_;  // of one document; the next is the last
};

}  // namespace xylem::pipeline
