#include "reader/matching/document_finder.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

std::vector<DocumentId> documents_with_later_runs(Corpus& corpus, const Lists& lists) {
  std::vector<DocumentId> documents;
  StretchTable<StretchRow>& stretches = corpus.catalog().stretches();
  auto place = stretches.first_ending_after(lists.lane, 0);
  if (!place) return documents;
  TapeCursor tape(corpus.store(), lists);
  for (uint64_t from = 0; place;) {
    const StretchRow row = stretches.row(*place);
    const uint64_t end = row.stretch.begin[lists.lane] + row.stretch.size[lists.lane];
    corpus.store().require(end > from, "the table of runs is out of order");
    const uint64_t position = tape.seek(row.stretch.begin[lists.lane]);
    if (position < end) documents.push_back(row.document);
    from = std::max(position, end);
    place = stretches.first_ending_after(lists.lane, from);
  }
  std::ranges::stable_sort(documents);
  documents.erase(std::unique(documents.begin(), documents.end()), documents.end());
  return documents;
}

DocumentFinder::DocumentFinder(Corpus& corpus, const Lists& lists)
    : corpus_(corpus),
      lane_(lists.lane),
      tape_(corpus.store(), lists),
      changed_(documents_with_later_runs(corpus, lists)) {}

DocumentId DocumentFinder::next_first_version(DocumentId from) {
  Catalog& catalog = corpus_.catalog();
  while (from < corpus_.end()) {
    const Extent stretch = catalog.row(from).stretch;
    const uint64_t position = tape_.seek(stretch.begin[lane_]);
    if (position < stretch.begin[lane_] + stretch.size[lane_]) return from;
    from = std::max(successor(from), catalog.first_ending_after(lane_, position).value_or(corpus_.end()));
  }
  return corpus_.end();
}

std::optional<DocumentId> DocumentFinder::next(DocumentId from) {
  if (from < sought_ || from > found_) found_ = next_first_version(sought_ = from);
  const auto changed = std::ranges::lower_bound(changed_, from);
  const DocumentId first = changed == changed_.end() ? found_ : std::min(found_, *changed);
  return first < corpus_.end() ? std::optional(first) : std::nullopt;
}

}  // namespace xylem::reader
