// Finds the commits at which the number of a search's matches in a document changed.
//
// The postings say which documents ever had the words, and which of their deltas can matter: a match comes or
// goes only if a delta takes or brings one of its words, or lands between two of them. Either way the match's
// rarest word stands within its length of the change. Only those versions are counted again.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "reader/view/corpus.h"
#include "xylem/search.h"

namespace xylem::reader {

struct MatchChange {
  indexfmt::CommitNumber commit = 0;
  DocumentId document{};
  uint64_t version = 0;  ///< 0 for a removal
  uint64_t before = 0;
  uint64_t after = 0;
};

/// In the order of commits, and then of documents. `words` has the syntax of a search. A version in which
/// that finds no hit has no matches.
std::vector<MatchChange> match_history(const std::shared_ptr<Corpus>& corpus, std::string_view words,
                                       std::optional<DocumentId> only, const SearchOptions& options);

}  // namespace xylem::reader
