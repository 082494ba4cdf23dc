// The two ways to find the top hits of one corpus. Both give exactly what scoring every target would.
#pragma once

#include "reader/search/query/targets.h"
#include "reader/search/ranking/scorer.h"
#include "reader/search/ranking/top_hits.h"

namespace xylem::reader::search {

/// Ranks the roots of the documents that are not unlisted, opening few of them or none.
/// REQUIRES: the scorer has shelves.
void rank_documents(Scorer& scorer, const Targets& targets, TopHits& top);

/// The documents whose roots are hits. REQUIRES: all targets are roots.
DocumentBits match_documents(Scorer& scorer, const Targets& targets);

enum class Method {
  exhaustive,
  pruned,
  unlisted,  ///< pruned, and only what `rank_documents` leaves out
};

/// Ranks any targets, through the views of the documents that have the words.
void rank_elements(Scorer& scorer, const Targets& targets, Method method, bool focused, TopHits& top);

/// Ranks any targets in the quickest way.
inline void rank_pruned(Scorer& scorer, const Targets& targets, bool focused, TopHits& top) {
  const bool by_roots = targets.only_roots() && scorer.shelves() != nullptr;
  if (by_roots) rank_documents(scorer, targets, top);
  rank_elements(scorer, targets, by_roots ? Method::unlisted : Method::pruned, focused, top);
}

}  // namespace xylem::reader::search
