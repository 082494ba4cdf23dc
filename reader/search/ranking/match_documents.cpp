// Which documents match, without their scores: a set of bits for each term, joined as the conditions say.
#include <algorithm>

#include "reader/search/ranking/rank.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

void add_documents_with(Scorer& scorer, size_t term, DocumentBits& bits) {
  Corpus& corpus = scorer.corpus();
  for (size_t segment = 0; segment < corpus.store().files().size(); ++segment) {
    const Coverage& coverage = corpus.store().coverage(segment);
    const uint64_t end = std::min(coverage.end.documents, raw(corpus.end()));
    if (coverage.begin.documents >= end) continue;
    scorer.documents_of(term, segment, false)
        .for_each_in(coverage.begin.documents, end,
                     [&](uint64_t document, double /*frequency*/) { bits.add(DocumentId{document}); });
  }
}

DocumentBits documents_meeting(Scorer& scorer, std::span<const Condition> conditions) {
  const auto add_to = [&](DocumentBits& bits, const Condition& condition) {
    condition.parts.empty() ? add_documents_with(scorer, condition.term, bits)
                            : void(bits |= documents_meeting(scorer, condition.parts));
  };
  const DocumentId end = scorer.corpus().end();
  std::optional<DocumentBits> found;
  for (const Condition& condition : conditions) {
    if (condition.occur != Occur::required) continue;
    DocumentBits own(end);
    add_to(own, condition);
    if (found) own &= *found;
    found = std::move(own);
  }
  if (!found) {
    found.emplace(end);
    for (const Condition& condition : conditions) {
      if (condition.occur == Occur::optional) add_to(*found, condition);
    }
  }
  for (const Condition& condition : conditions) {
    if (condition.occur != Occur::excluded) continue;
    DocumentBits own(end);
    add_to(own, condition);
    *found -= own;
  }
  return std::move(*found);
}

bool lists_tell_matches(Scorer& scorer, const Targets& targets) {
  for (size_t term = 0; term < scorer.plan().terms.size(); ++term) {
    if (!scorer.cursor(term).is_plain()) return false;
  }
  return std::ranges::all_of(scorer.profile().roots,
                             [&](const RootPath& root) { return targets.has_path(root.path); });
}

}  // namespace

DocumentBits match_documents(Scorer& scorer, const Targets& targets) {
  assert(targets.only_roots());
  Corpus& corpus = scorer.corpus();
  const bool by_lists = lists_tell_matches(scorer, targets);
  DocumentBits found =
      by_lists ? documents_meeting(scorer, scorer.plan().conditions) : DocumentBits(corpus.end());
  found.keep_in_each_word([&](uint64_t word) {
    return targets.documents().word(word) & scorer.profile().first_versions.page(corpus, word).regular;
  });
  TopHits collector([&](const Candidate& candidate) { found.add(candidate.place.document); });
  if (!by_lists) rank_documents(scorer, targets, collector);
  rank_elements(scorer, targets, Method::irregular_roots, false, collector);
  return found;
}

}  // namespace xylem::reader::search
