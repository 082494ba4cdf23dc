// The two ways to find the top hits of one corpus. Both give exactly what scoring every target would.
#pragma once

#include "reader/search/query/targets.h"
#include "reader/search/ranking/scorer.h"
#include "reader/search/ranking/top_hits.h"

namespace xylem::reader::search {

/// Ranks the roots of regular documents from document lists, opening few of them or none.
void rank_documents(Scorer& scorer, const Targets& targets, TopHits& top);

/// The documents whose roots are hits. REQUIRES: all targets are roots.
DocumentBits match_documents(Scorer& scorer, const Targets& targets);

enum class Method {
  exhaustive,
  pruned,
  irregular_roots,  ///< pruned, and only what `rank_documents` leaves out
};

/// Ranks any targets, through the views of the documents that have the words.
void rank_elements(Scorer& scorer, const Targets& targets, Method method, bool focused, TopHits& top);

/// The first irregular document from `from` on: one that is large or has changed, so that no document list
/// describes it. The corpus's end if there is none.
inline DocumentId next_irregular(Corpus& corpus, DocumentId from) {
  const std::vector<DocumentId>& large = corpus.large_documents();
  const auto next_large = std::ranges::lower_bound(large, from);
  return std::min(next_large == large.end() ? corpus.end() : *next_large,
                  corpus.catalog().next_changed(from).value_or(corpus.end()));
}

}  // namespace xylem::reader::search
