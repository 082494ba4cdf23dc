// How short the targets of a search can be in each document. Document lists bound how often an element has a
// word, but the best score is that of a very short one, so with them alone most documents would be opened.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "reader/search/query/targets.h"

namespace xylem::reader::search {

/// A document's is learnt when it is first opened, and serves the next searches for the same paths. Not safe
/// to share between threads.
class TargetLengths {
 public:
  /// The calling thread's; null unless the targets are all elements of a few paths below the root.
  static std::shared_ptr<TargetLengths> of(Corpus& corpus, const Targets& targets);

  explicit TargetLengths(std::vector<PathId> paths) : paths_(std::move(paths)) {}

  const std::vector<PathId>& paths() const { return paths_; }

  /// In scored words, of the targets that have any; 0 if nothing is known.
  uint64_t least(DocumentId document) const {
    const uint64_t page = raw(document) / kPageDocuments;
    return page < pages_.size() && pages_[page] ? (*pages_[page])[raw(document) % kPageDocuments] : 0;
  }

  void learn(DocumentView& view);

 private:
  static constexpr uint64_t kPageDocuments = 1024;
  using Page = std::array<uint16_t, kPageDocuments>;

  uint16_t measure(DocumentView& view) const;

  std::vector<PathId> paths_;
  std::vector<std::unique_ptr<Page>> pages_;
};

}  // namespace xylem::reader::search
