// Finds the matches of one term in the documents of one corpus.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "reader/matching/phrase.h"
#include "reader/search/cursors/element.h"
#include "reader/search/cursors/range_cursor.h"
#include "reader/search/query/column_field.h"
#include "reader/search/query/search_plan.h"

namespace xylem::reader::search {

struct Match {
  uint64_t first = 0;
  uint64_t last = 0;
  bool scored = true;  ///< none of its words is `exact`
};

/// The deepest element that holds all of a match.
PathId owner_of(DocumentView& view, Lane lane, const Match& match);

/// Finds the groups of a term near each other in one lane. With slop s, they are near if the differences
/// between their positions and their places in the phrase lie within s of each other.
class Aligner {
 public:
  /// REQUIRES: `lane` is one of words, and the term has a group.
  Aligner(const Store& store, const Term& term, size_t corpus, Lane lane);

  /// The earliest alignment within [from, end).
  std::optional<Match> next(DocumentView& view, uint64_t from, uint64_t end);

  /// Those of the last alignment, for each group.
  std::span<const uint64_t> positions() const { return positions_; }

  /// The words of the rarest group within [begin, end): all of them, and those that are exact.
  std::pair<uint64_t, uint64_t> count_rarest(DocumentView& view, uint64_t begin, uint64_t end);

 private:
  struct Words {
    Occurrences all;
    std::optional<Occurrences> exact;
    size_t place;
    std::optional<size_t> twin;  ///< the place before this one that has the same group
  };

  uint64_t slop_;
  std::vector<Words> groups_;  // the rarest first
  std::vector<uint64_t> positions_;
};

class TermCursor {
 public:
  /// How often a term stands in an element.
  struct Count {
    uint64_t scored = 0;
    bool any = false;
  };

  /// The term must outlive the cursor, which reads nothing until it is used.
  TermCursor(Lexicon& lexicon, size_t corpus, const Term& term);

  /// Those in which it can have matches. A range's match is an element's start, in Lane::tokens.
  std::span<const Lane> lanes() const {
    return term_.range ? std::span<const Lane>(kRangeLanes) : kWordLanes;
  }

  /// The first match within [from, end). To list them all, go on from one past its first word.
  std::optional<Match> next(DocumentView& view, Lane lane, uint64_t from, uint64_t end);

  /// The words of the match that `next` just gave.
  /// REQUIRES: it gave one, in this lane of words.
  std::span<const uint64_t> positions(Lane lane) { return aligner(lane)->positions(); }

  /// Whether every word of the rarest group is a match, so that `estimate` is exact.
  bool is_plain() const { return term_.groups.size() == 1 && !term_.field && !term_.range; }

  /// The most matches that can include one word of the rarest group.
  uint64_t matches_per_word() const { return term_.slop == 0 ? 1 : term_.slop + term_.groups.size(); }

  /// Never scores too low. For words it comes from ranks, so it takes the same time for any element.
  Count estimate(DocumentView& view, const Element& element);

  Count count(DocumentView& view, const Element& element);

  /// Whether a whole version may have a match. This looks ahead on the tape, and `is_ruled_out` then tells
  /// for free of the documents whose first versions it passed.
  /// REQUIRES: since `restart`, stretches are asked about in the order of the tape; the term is no range.
  bool may_occur_in(DocumentId document, const Extent& stretch);
  bool is_ruled_out(DocumentId document) const { return document < first_possible_; }
  void restart() {
    aligned_ = {};
    first_possible_ = {};
  }

 private:
  static constexpr std::array kRangeLanes = {Lane::tokens};

  /// Null if some group has no word in the lane.
  Aligner* aligner(Lane lane);
  bool is_broken(DocumentView& view, Lane lane, const Match& match);
  bool runs_through_attributes(DocumentView& view, const Match& match);
  bool is_in_field(DocumentView& view, Lane lane, const Match& match);

  Corpus& corpus_;
  Profile& profile_;
  size_t corpus_number_;
  const Term& term_;
  std::array<bool, indexfmt::kLanes.size()> occurs_{};
  std::array<std::unique_ptr<Aligner>, indexfmt::kLanes.size()> aligners_;
  std::optional<PhraseBreaks> breaks_;
  std::unique_ptr<RangeCursor> range_;
  std::optional<ColumnNodes> column_;
  ViewPointer whole_tape_;
  std::array<uint64_t, indexfmt::kLanes.size()>
      aligned_{};  // in each lane, no alignment lies between the last stretch and this
  DocumentId first_possible_{};
};

}  // namespace xylem::reader::search
