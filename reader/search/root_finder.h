#pragma once

#include "reader/search/profile.h"

namespace xylem::reader::search {

/// Finds the roots of documents. While there are few kinds of them, their lists tell sooner than tokens are
/// decoded.
class RootFinder {
 public:
  RootFinder(Corpus& corpus, const Profile& profile) : corpus_(corpus), paths_(profile.roots) {}

  /// Of a version that is one run.
  PathId path_in(DocumentId document, const Extent& run) {
    corpus_.store().require(!paths_.empty(), "a document has no root");
    if (paths_.size() > kMostListed) {
      const ViewPointer view = corpus_.open(document, {.whole = run});
      return view->token(view->root()).path;
    }
    for (size_t i = 0; i + 1 < paths_.size(); ++i) {
      if (i == starts_.size()) {
        starts_.emplace_back(corpus_.store(),
                             corpus_.dictionaries().lists(path_key(KeyKind::path, paths_[i])));
      }
      if (starts_[i].seek(run.begin.tokens()) < run.end().tokens()) return paths_[i];
    }
    return paths_.back();
  }

  PathId path_in(DocumentView& view) {
    return view.pieces().size() == 1 ? path_in(view.id(), view.pieces().front().extent)
                                     : view.token(view.root()).path;
  }

  TokenIndex start_in(DocumentView& view) {
    for (size_t i = 0; i < paths_.size() && paths_.size() <= kMostListed && view.pieces().size() == 1; ++i) {
      if (const uint64_t start = corpus_.elements_of(paths_[i]).next(view, 0); start != kEnd) return start;
    }
    return view.root();
  }

 private:
  static constexpr size_t kMostListed = 8;

  Corpus& corpus_;
  const std::vector<PathId>& paths_;
  std::vector<TapeCursor> starts_;
};

}  // namespace xylem::reader::search
