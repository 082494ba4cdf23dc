// Which documents match, without their scores: a set of bits for each term, joined as the conditions say.
#include <algorithm>

#include "reader/search/ranking/rank.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// The rows of a shelf that meet conditions. The set is of row numbers, less those before its first page.
class ShelfMatcher {
 public:
  ShelfMatcher(Scorer& scorer, const Shelf& shelf)
      : scorer_(scorer), shelf_(shelf), base_(shelf.begin - shelf.begin % Shelves::kPageRows) {}

  /// Adds the documents of those that are current and wanted.
  void add_to(DocumentBits& found, const DocumentSet& wanted) {
    const DocumentBits rows = meeting(scorer_.plan().conditions);
    for (uint64_t first = base_; first < shelf_.end; first += Shelves::kPageRows) {
      const uint64_t bits = rows.word((first - base_) / Shelves::kPageRows);
      if (bits == 0) continue;
      const uint64_t number = first / Shelves::kPageRows;
      if (!shelf_.has_runs) {
        found.add_word(number, bits & scorer_.shelves()->current_in(shelf_, number) & wanted.word(number));
        continue;
      }
      const Shelves::Page& page = scorer_.shelves()->page(scorer_.corpus(), shelf_, number);
      for_each_bit(page.among(wanted, bits & page.current), [&](unsigned i) { found.add(page.document(i)); });
    }
  }

 private:
  DocumentBits no_rows() const { return DocumentBits(DocumentId{shelf_.end - base_}); }

  void add_rows(const Condition& condition, DocumentBits& rows) {
    if (!condition.parts.empty()) return void(rows |= meeting(condition.parts));
    scorer_.documents_of(condition.term, shelf_, Counted::nothing)
        .for_each_in(shelf_.begin, shelf_.end, [&, base = base_](uint64_t row, double /*frequency*/) {
          rows.add(DocumentId{row - base});
        });
  }

  DocumentBits meeting(std::span<const Condition> conditions) {
    std::optional<DocumentBits> found;
    for (const Condition& condition : conditions) {
      if (condition.occur != Occur::required) continue;
      DocumentBits own = no_rows();
      add_rows(condition, own);
      if (found) own &= *found;
      found = std::move(own);
    }
    if (!found) {
      found = no_rows();
      for (const Condition& condition : conditions) {
        if (condition.occur == Occur::optional) add_rows(condition, *found);
      }
    }
    for (const Condition& condition : conditions) {
      if (condition.occur != Occur::excluded) continue;
      DocumentBits own = no_rows();
      add_rows(condition, own);
      *found -= own;
    }
    return std::move(*found);
  }

  Scorer& scorer_;
  const Shelf& shelf_;
  uint64_t base_;
};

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
  DocumentBits found(scorer.corpus().end());
  TopHits collector([&](const Candidate& candidate) { found.add(candidate.place.document); });
  if (scorer.shelves() != nullptr && lists_tell_matches(scorer, targets)) {
    for (const Shelf& shelf : scorer.shelves()->all())
      ShelfMatcher(scorer, shelf).add_to(found, targets.documents());
    rank_elements(scorer, targets, Method::unlisted, false, collector);
  } else {
    rank_pruned(scorer, targets, false, collector);
  }
  return found;
}

}  // namespace xylem::reader::search
