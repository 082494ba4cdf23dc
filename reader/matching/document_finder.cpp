#include "reader/matching/document_finder.h"

#include <algorithm>

namespace xylem::reader {

std::vector<DocumentId> documents_with_later_runs(Corpus& corpus, const Lists& lists) {
  std::vector<DocumentId> documents;
  RunTable<RunRow>& runs = corpus.catalog().runs();
  auto place = runs.first_ending_after(lists.lane, 0);
  if (!place) return documents;
  TapeCursor tape(corpus.store(), lists);
  for (uint64_t from = 0; place;) {
    const RunRow row = runs.row(*place);
    const uint64_t end = row.run.begin[lists.lane] + row.run.size[lists.lane];
    corpus.store().require(end > from, "the table of runs is out of order");
    const uint64_t position = tape.seek(row.run.begin[lists.lane]);
    if (position < end) documents.push_back(row.document);
    from = std::max(position, end);
    place = runs.first_ending_after(lists.lane, from);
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
    const Extent run = catalog.row(from).run;
    const uint64_t position = tape_.seek(run.begin[lane_]);
    if (position < run.begin[lane_] + run.size[lane_]) return from;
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
