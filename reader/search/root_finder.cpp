#include "reader/search/root_finder.h"

#include <algorithm>

namespace xylem::reader::search {

std::optional<RootFinder::Root> RootFinder::listed_in(const Extent& run) {
  constexpr size_t kMostListsTried = 16;
  for (size_t i = 0; i < std::min(profile_.roots.size(), kMostListsTried); ++i) {
    if (i == starts_.size()) starts_.emplace_back(corpus_.store(), profile_.roots[i].starts);
    const uint64_t start = starts_[i].seek(run.begin.tokens());
    if (start < run.end().tokens()) return Root{profile_.roots[i].path, start - run.begin.tokens()};
  }
  return std::nullopt;
}

RootFinder::Root RootFinder::in(DocumentView& view) {
  const std::optional<Root> listed =
      view.pieces().size() == 1 ? listed_in(view.pieces().front().extent) : std::nullopt;
  return listed ? *listed : Root{view.token(view.root()).path, view.root()};
}

PathId RootFinder::path_in(DocumentId document, const Extent& run) {
  if (profile_.roots.size() == 1) return profile_.roots.front().path;
  const std::optional<Root> listed = listed_in(run);
  return listed ? listed->path : in(*corpus_.open(document, {.whole = run})).path;
}

}  // namespace xylem::reader::search
