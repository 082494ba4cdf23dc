// A document's root element, found with as little reading as can be.
#pragma once

#include <vector>

#include "reader/search/query/profile.h"

namespace xylem::reader::search {

/// Finds the roots of documents. The lists of the commonest kinds of root tell sooner than tokens are
/// decoded.
class RootFinder {
 public:
  RootFinder(Corpus& corpus, Profile& profile) : corpus_(corpus), profile_(profile) {}

  Root in(DocumentView& view);

  /// `document` is that of the row.
  Root of_row(const Shelf& shelf, uint64_t row, DocumentId document);

 private:
  Root find_whole(DocumentId document, const Extent& stretch);
  Root find_in(DocumentView& view);
  std::optional<Root> listed_in(const Extent& stretch);

  Corpus& corpus_;
  Profile& profile_;
  std::vector<TapeCursor> starts_;  // for as many of the profile's roots as were needed
};

}  // namespace xylem::reader::search
