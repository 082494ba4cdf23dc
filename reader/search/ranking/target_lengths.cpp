#include "reader/search/ranking/target_lengths.h"

#include <algorithm>

#include "reader/search/cursors/element.h"
#include "reader/storage/store_cache.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// Among more, measuring takes long, and the shortest tells little of the others.
constexpr size_t kMostMeasured = 8;

}  // namespace

std::shared_ptr<TargetLengths> TargetLengths::of(Corpus& corpus, const Targets& targets) {
  if (targets.is_listed() || targets.may_be_root()) return nullptr;
  std::vector<PathId> paths;
  for (uint32_t i = 1; i < corpus.summary().size(); ++i) {
    if (!targets.has_path(PathId{i})) continue;
    if (paths.size() == kMostMeasured) return nullptr;
    paths.push_back(PathId{i});
  }
  constexpr size_t kRemembered = 4;
  using Key = std::pair<CommitNumber, std::vector<PathId>>;
  thread_local StoreCache<Key, std::shared_ptr<TargetLengths>, kRemembered> remembered;
  return remembered.get(corpus.shared_store(), {corpus.commit(), paths},
                        [&] { return std::make_shared<TargetLengths>(paths); });
}

/// An element without scored words scores nothing of its own, so 1 is a true answer for any document.
uint16_t TargetLengths::measure(DocumentView& view) const {
  uint64_t least = UINT16_MAX;
  size_t measured = 0;
  for (const PathId path : paths_) {
    Occurrences& starts = view.corpus().elements_of(path);
    for (uint64_t start = starts.next(view, 0); start != kEnd; start = starts.next(view, start + 1)) {
      if (++measured > kMostMeasured) return 1;
      if (const uint64_t length = Element::at(view, start).length(); length > 0)
        least = std::min(least, length);
    }
  }
  return static_cast<uint16_t>(least);
}

void TargetLengths::learn(DocumentView& view) {
  if (least(view.id()) != 0) return;
  const uint64_t page = raw(view.id()) / kPageDocuments;
  if (page >= pages_.size()) pages_.resize(page + 1);
  if (!pages_[page]) pages_[page] = std::make_unique<Page>();
  (*pages_[page])[raw(view.id()) % kPageDocuments] = measure(view);
}

}  // namespace xylem::reader::search
