#include "reader/history/match_history.h"

#include <algorithm>
#include <deque>

#include "reader/history/version_change.h"
#include "reader/matching/document_finder.h"
#include "reader/search/cursors/term_cursor.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Follows the matches of one term through the versions of a document.
class TermHistory {
 public:
  TermHistory(search::Lexicon& lexicon, const search::Term& term)
      : cursor_(lexicon, 0, term),
        is_range_(term.range != nullptr),
        reach_(term.groups.size() > 1 ? term.groups.size() + term.slop : 0) {
    const WordLists& rarest = term.rarest(0).lists.front();
    for (const Lists& lists : {rarest.all_text(), rarest.all_attributes(), rarest.values}) {
      if (lists.count > 0) anchors_.push_back({lists, TapeCursor(lexicon.corpora().front()->store(), lists)});
    }
  }

  uint64_t count() const { return count_; }

  void add_finders(Corpus& corpus, std::deque<DocumentFinder>& finders) const {
    for (const Anchor& anchor : anchors_) finders.emplace_back(corpus, anchor.lists);
  }

  void follow(const VersionChange& change) {
    if (!change.before || !change.after) count_ = 0;
    if (!change.after) return;
    if (cursor_.is_plain()) {
      // Each posting is a match, so those of the delta say it all.
      count_ += anchors_near(*change.after, change.added);
      if (change.before) count_ -= anchors_near(*change.before, change.removed);
    } else if (is_range_ || anchors_near(*change.after, change.added) > 0 ||
               (change.before && anchors_near(*change.before, change.removed) > 0)) {
      count_ = count_in(*change.after);
    }
  }

 private:
  struct Anchor {
    Lists lists;
    TapeCursor tape;

    uint64_t count(DocumentView& view, uint64_t begin, uint64_t end) {
      uint64_t found = 0;
      for (size_t piece = view.piece_holding(lists.lane, begin); begin < end; ++piece) {
        const uint64_t stop = std::min(end, view.piece_start(piece + 1)[lists.lane]);
        const uint64_t shift =
            view.pieces()[piece].extent.begin[lists.lane] - view.piece_start(piece)[lists.lane];
        if (tape.seek(begin + shift) < stop + shift) {
          const uint64_t below = tape.rank(begin + shift);
          found += tape.rank(stop + shift) - below;
        }
        begin = stop;
      }
      return found;
    }
  };

  uint64_t anchors_near(DocumentView& view, const std::vector<Extent>& parts) {
    uint64_t found = 0;
    for (Anchor& anchor : anchors_) {
      const Lane lane = anchor.lists.lane;
      for (const Extent& part : parts) {
        found += anchor.count(view, part.begin[lane] - std::min(reach_, part.begin[lane]),
                              std::min(part.end()[lane] + reach_, view.size()[lane]));
      }
    }
    return found;
  }

  uint64_t count_in(DocumentView& view) {
    uint64_t found = 0;
    for (const Lane lane : cursor_.lanes()) {
      for (uint64_t from = 0; const auto match = cursor_.next(view, lane, from, view.size()[lane]); ++found)
        from = match->first + 1;
    }
    return found;
  }

  search::TermCursor cursor_;
  bool is_range_;                // its postings are tags, which may lie far from the text that changes
  uint64_t reach_;               // in words
  std::vector<Anchor> anchors_;  // the rarest word, in each lane
  uint64_t count_ = 0;
};

/// The matches of the parts that hold; 0 unless they hold together.
uint64_t matches_of(const std::vector<search::Condition>& parts, const std::deque<TermHistory>& terms) {
  uint64_t sum = 0;
  for (const search::Condition& part : parts) {
    const uint64_t own = part.parts.empty() ? terms[part.term].count() : matches_of(part.parts, terms);
    if (part.occur == (own > 0 ? search::Occur::excluded : search::Occur::required)) return 0;
    sum += own;
  }
  return sum;
}

}  // namespace

std::vector<MatchChange> match_history(const std::shared_ptr<Corpus>& corpus, std::string_view words,
                                       std::optional<DocumentId> only, const SearchOptions& options) {
  search::Lexicon lexicon({corpus}, !options.no_stem);
  lexicon.include_the_past();
  const search::SearchPlan plan = search::make_literal_plan(search::parse_search(words, options), lexicon);
  std::deque<TermHistory> terms;
  std::deque<DocumentFinder> finders;
  for (const search::Term& term : plan.terms) {
    terms.emplace_back(lexicon, term);
    if (term.sought && !only) terms.back().add_finders(*corpus, finders);
  }

  std::vector<MatchChange> rows;
  const auto follow = [&](DocumentId document) {
    VersionChanges changes(*corpus, document);
    uint64_t before = 0;
    for (size_t i = 0; i < changes.versions().size(); ++i) {
      const VersionChange change = changes.at(i);
      for (TermHistory& term : terms) term.follow(change);
      const uint64_t after = matches_of(plan.conditions, terms);
      const Version& version = changes.versions()[i];
      if (after != before)
        rows.push_back({version.commit, document, version.removed ? 0 : version.number, before, after});
      before = after;
    }
  };
  if (only) follow(*only);
  for (DocumentId from{0}; !only;) {
    DocumentId next = corpus->end();
    for (DocumentFinder& finder : finders) next = std::min(next, finder.next(from).value_or(next));
    if (next == corpus->end()) break;
    follow(next);
    from = successor(next);
  }
  std::ranges::stable_sort(rows, {}, &MatchChange::commit);
  return rows;
}

}  // namespace xylem::reader
