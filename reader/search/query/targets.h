// The elements that a search ranks.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "reader/search/query/lexicon.h"
#include "reader/xpath/streaming/select.h"
#include "xylem/search.h"

namespace xylem::reader::search {

/// Those of one corpus: all elements of some paths in some documents, or the elements of a list.
class Targets {
 public:
  /// For each corpus. Throws ErrorCode::usage if `options.in` selects what is no element.
  static std::vector<Targets> of(const Lexicon& lexicon, const SearchOptions& options);

  const DocumentSet& documents() const { return documents_; }

  /// Those in some of its documents. REQUIRES: they are not listed.
  Targets within(DocumentBits some) const;

  bool only_roots() const { return only_roots_; }
  bool may_be_root() const { return may_be_root_; }

  /// Whether an element of this path is a target; or, if they are listed, may be one.
  bool has_path(PathId path) const {
    return paths_.empty() ? !only_roots_ || is_root(path) : paths_[raw(path)];
  }

  /// The paths of targets and all below them; null for all.
  const std::vector<bool>* covered_paths() const { return covered_.empty() ? nullptr : &covered_; }

  bool is_listed() const { return listed_.has_value(); }
  std::span<const DocumentNode> listed_in(DocumentId document) const;

 private:
  Targets(Corpus& corpus, DocumentSet documents)
      : summary_(&corpus.summary()), documents_(std::move(documents)) {}

  static std::vector<Targets> selected(const Corpora& corpora, const SearchOptions& options);

  bool is_root(PathId path) const { return summary_->depth(path) == 1; }
  void set_paths(std::vector<bool> paths);
  void set_roots(Corpus& corpus, std::span<const DocumentNode> roots);
  void set_list(Corpus& corpus, std::vector<DocumentNode> nodes);

  const PathSummary* summary_;
  DocumentSet documents_;
  bool only_roots_ = false;
  bool may_be_root_ = true;
  std::vector<bool> paths_;
  std::vector<bool> covered_;
  std::optional<std::vector<DocumentNode>> listed_;
};

}  // namespace xylem::reader::search
