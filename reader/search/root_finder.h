#pragma once

#include <vector>

#include "reader/search/profile.h"

namespace xylem::reader::search {

/// Finds the roots of documents. The lists of the commonest kinds of root tell sooner than tokens are
/// decoded.
class RootFinder {
 public:
  struct Root {
    PathId path;
    TokenIndex start;
  };

  RootFinder(Corpus& corpus, const Profile& profile) : corpus_(corpus), profile_(profile) {}

  Root in(DocumentView& view);

  /// Of a version that is one run.
  PathId path_in(DocumentId document, const Extent& run);

 private:
  std::optional<Root> listed_in(const Extent& run);

  Corpus& corpus_;
  const Profile& profile_;
  std::vector<TapeCursor> starts_;  // for as many of the profile's roots as were needed
};

}  // namespace xylem::reader::search
