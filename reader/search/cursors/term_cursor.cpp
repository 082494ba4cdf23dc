#include "reader/search/cursors/term_cursor.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "reader/search/snippets/element_text.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

const Lists& scored_lists(const WordLists& lists, Lane lane) {
  return lane == Lane::words ? lists.text : lists.attributes;
}

const Lists& exact_lists(const WordLists& lists, Lane lane) {
  return lane == Lane::words ? lists.exact_text : lists.exact_attributes;
}

size_t index_of(Lane lane) { return static_cast<size_t>(lane); }

}  // namespace

PathId owner_of(DocumentView& view, Lane lane, const Match& match) {
  if (match.first == match.last ||
      match.last < view.offset(lane, view.token_holding(lane, match.first) + 1)) {
    return view.owner_path_of(lane, match.first);
  }
  const TokenIndex first_owner = view.owner_of(lane, match.first);
  TokenIndex owner = view.owner_of(lane, match.last);
  while (owner > first_owner) owner = view.parent(owner);
  return view.token(owner).path;
}

Aligner::Aligner(const Store& store, const Term& term, size_t corpus, Lane lane)
    : slop_(term.slop), positions_(term.groups.size()) {
  assert(!term.groups.empty() && (lane == Lane::words || lane == Lane::attribute_words));
  std::vector<size_t> order(term.groups.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t place) { return term.groups[place]->size(corpus); });
  std::unordered_map<const WordGroup*, std::optional<size_t>> last_places;
  groups_.reserve(order.size());
  for (const size_t place : order) {
    const WordLists& lists = term.groups[place]->lists[corpus];
    Words& words = groups_.emplace_back(Words{
        Occurrences(store, lane == Lane::words ? lists.all_text() : lists.all_attributes()), {}, place});
    if (exact_lists(lists, lane).count > 0) words.exact.emplace(store, exact_lists(lists, lane));
    if (slop_ > 0) words.twin = std::exchange(last_places[term.groups[place].get()], place);
  }
}

std::optional<Match> Aligner::next(DocumentView& view, uint64_t from, uint64_t end) {
  // The greatest position less place so far. It only grows, and pulls all other groups after it.
  uint64_t front = from;
  for (size_t agreeing = 0; agreeing < groups_.size();) {
    Words& group = groups_[agreeing++];
    uint64_t least = std::max(from + slop_, front + group.place) - slop_;
    if (group.twin) least = std::max(least, positions_[*group.twin] + 1);
    const uint64_t position = positions_[group.place] = group.all.next(view, least);
    if (position >= end) return std::nullopt;
    if (position <= front + group.place) continue;
    front = position - group.place;
    if (agreeing > 1) agreeing = 0;
    view.corpus().poll();
  }
  Match match{kEnd, 0};
  for (Words& group : groups_) {
    const uint64_t position = positions_[group.place];
    match = {std::min(match.first, position), std::max(match.last, position),
             match.scored && !(group.exact && group.exact->has(view, position))};
  }
  return match;
}

std::pair<uint64_t, uint64_t> Aligner::count_rarest(DocumentView& view, uint64_t begin, uint64_t end) {
  Words& group = groups_.front();
  const uint64_t all = group.all.count(view, begin, end);
  return {all, all > 0 && group.exact ? group.exact->count(view, begin, end) : 0};
}

TermCursor::TermCursor(Lexicon& lexicon, size_t corpus, const Term& term)
    : corpus_(*lexicon.corpora()[corpus]),
      profile_(lexicon.profile(corpus)),
      corpus_number_(corpus),
      term_(term),
      column_(term.column.empty() ? std::nullopt : ColumnNodes::of(corpus_, term.column)) {
  if (term.range)
    range_ = std::make_unique<RangeCursor>(corpus_, term.range->values, term.range->lists[corpus]);
  for (const Lane lane : kWordLanes) {
    occurs_[index_of(lane)] = std::ranges::all_of(term.groups, [&](const WordGroupPointer& group) {
      return scored_lists(group->lists[corpus], lane).count + exact_lists(group->lists[corpus], lane).count >
             0;
    });
  }
}

Aligner* TermCursor::aligner(Lane lane) {
  std::unique_ptr<Aligner>& made = aligners_[index_of(lane)];
  if (!made && occurs_[index_of(lane)])
    made = std::make_unique<Aligner>(corpus_.store(), term_, corpus_number_, lane);
  return made.get();
}

bool TermCursor::is_broken(DocumentView& view, Lane lane, const Match& match) {
  if (match.first == match.last) return false;
  if (lane == Lane::attribute_words) return !runs_through_attributes(view, match);
  if (!breaks_) breaks_.emplace(corpus_);
  return breaks_->between(view, match.first, match.last);
}

/// A phrase leaves an element only for the same attribute of a sibling, and in format version 1 not at all.
bool TermCursor::runs_through_attributes(DocumentView& view, const Match& match) {
  constexpr Lane kLane = Lane::attribute_words;
  const auto name_at = [&](uint64_t position) {
    return corpus_.summary().name(attribute_holding(view, profile_, position));
  };
  for (TokenIndex element = view.token_holding(kLane, match.first);;) {
    const uint64_t seam = view.offset(kLane, element + 1);
    if (seam > match.last) return true;
    if (corpus_.store().settings().text.format_version == 1) return false;
    const TokenIndex before = std::exchange(element, view.token_holding(kLane, seam));
    if (view.parent(before) != view.parent(element) || name_at(seam - 1) != name_at(seam)) return false;
  }
}

bool TermCursor::is_in_field(DocumentView& view, Lane lane, const Match& match) {
  if (!term_.field) return true;
  if (column_ && !column_->covers(view, view.owner_of(lane, match.first))) return false;
  const std::vector<bool>& inside = (*term_.field)[corpus_number_];
  if (inside[raw(owner_of(view, lane, match))]) return true;
  if (lane == Lane::words) return false;
  return inside[raw(attribute_holding(view, profile_, match.first))] &&
         inside[raw(attribute_holding(view, profile_, match.last))];
}

std::optional<Match> TermCursor::next(DocumentView& view, Lane lane, uint64_t from, uint64_t end) {
  if (lane == Lane::tokens) {
    assert(range_ != nullptr);
    if (column_ && column_->computes_quantity()) {
      const TokenIndex root = view.root();
      const auto value = from <= root && root < end ? column_->value(view) : std::nullopt;
      return value && term_.range->values.holds(*value) ? std::optional(Match{root, root}) : std::nullopt;
    }
    TokenIndex element = range_->next(view, from, end);
    while (element != kEnd && column_ && !column_->covers(view, element))
      element = range_->next(view, element + 1, end);
    return element == kEnd ? std::nullopt : std::optional(Match{element, element});
  }
  Aligner* words = aligner(lane);
  while (words != nullptr && from < end) {
    const std::optional<Match> match = words->next(view, from, end);
    if (!match || (!is_broken(view, lane, *match) && is_in_field(view, lane, *match))) return match;
    from = match->first + 1;
  }
  return std::nullopt;
}

TermCursor::Count TermCursor::estimate(DocumentView& view, const Element& element) {
  if (range_) {
    // A range scores the same however often it matches.
    const bool any = next(view, Lane::tokens, element.start(), element.end.tokens()).has_value();
    return {any ? 1U : 0U, any};
  }
  Count most;
  for (const Lane lane : kWordLanes) {
    if (Aligner* words = aligner(lane)) {
      const auto [all, exact] = words->count_rarest(view, element.begin[lane], element.end[lane]);
      most = {most.scored + (all - exact) * matches_per_word(), most.any || all > 0};
    }
  }
  return most;
}

TermCursor::Count TermCursor::count(DocumentView& view, const Element& element) {
  if (is_plain() || range_) return estimate(view, element);
  Count found;
  for (const Lane lane : kWordLanes) {
    for (uint64_t from = element.begin[lane]; const auto match = next(view, lane, from, element.end[lane]);) {
      found = {found.scored + (match->scored ? 1 : 0), true};
      from = match->first + 1;
    }
  }
  return found;
}

bool TermCursor::may_occur_in(DocumentId document, const Extent& stretch) {
  assert(range_ == nullptr);
  if (!whole_tape_) {
    whole_tape_ = corpus_.open(document, {.whole = Extent{{}, corpus_.store().manifest().marks().tape}});
  }
  DocumentId first = corpus_.end();
  for (const Lane lane : kWordLanes) {
    uint64_t& aligned = aligned_[index_of(lane)];
    if (aligner(lane) == nullptr) continue;
    if (aligned <= stretch.begin[lane]) {
      aligned = aligner(lane)->next(*whole_tape_, stretch.begin[lane], kEnd).value_or(Match{kEnd}).first;
    }
    if (aligned < stretch.end()[lane]) return true;
    first = std::min(first, corpus_.catalog().first_ending_after(lane, aligned).value_or(first));
  }
  first_possible_ = first;
  return false;
}

}  // namespace xylem::reader::search
