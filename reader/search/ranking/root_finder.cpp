#include "reader/search/ranking/root_finder.h"

#include <algorithm>

namespace xylem::reader::search {

using namespace indexfmt;

std::optional<Root> RootFinder::listed_in(const Extent& stretch) {
  constexpr size_t kMostListsTried = 16;
  for (size_t i = 0; i < std::min(profile_.roots.size(), kMostListsTried); ++i) {
    if (i == starts_.size()) starts_.emplace_back(corpus_.store(), profile_.roots[i].starts);
    const uint64_t start = starts_[i].seek(stretch.begin.tokens());
    if (start < stretch.end().tokens())
      return Root{profile_.roots[i].path, start - stretch.begin.tokens(), stretch.size.scored_words()};
  }
  return std::nullopt;
}

Root RootFinder::find_in(DocumentView& view) {
  const std::optional<Root> listed =
      view.pieces().size() == 1 ? listed_in(view.pieces().front().extent) : std::nullopt;
  return listed ? *listed : Root{view.token(view.root()).path, view.root(), view.size().scored_words()};
}

Root RootFinder::find_whole(DocumentId document, const Extent& stretch) {
  const std::optional<Root> listed = listed_in(stretch);
  return listed ? *listed : find_in(*corpus_.open(document, {.whole = stretch}));
}

Root RootFinder::of_row(const Shelf& shelf, uint64_t row, DocumentId document) {
  const auto find = [&] { return find_whole(document, shelf.stretch(corpus_, row)); };
  if (!shelf.has_runs) return profile_.first_roots.get(row, find);
  // A segment has fewer runs than tokens, so these numbers are distinct.
  return profile_.run_roots.get(corpus_.store().coverage(shelf.segment).begin.tape.tokens() + row, find);
}

Root RootFinder::in(DocumentView& view) {
  if (corpus_.catalog().next_changed(view.id()) == view.id()) return find_in(view);
  return profile_.first_roots.get(raw(view.id()), [&] { return find_in(view); });
}

}  // namespace xylem::reader::search
