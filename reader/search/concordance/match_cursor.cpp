#include "reader/search/concordance/match_cursor.h"

#include <algorithm>
#include <cassert>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

bool requires_or_excludes(const Condition& condition) {
  return condition.occur != Occur::optional || std::ranges::any_of(condition.parts, requires_or_excludes);
}

}  // namespace

TokenIndex element_holding(DocumentView& view, WordRange words) {
  assert(words.begin < words.end);
  TokenIndex element = view.owner_of(words.lane, words.begin);
  while (words.end - words.begin > 1 && view.level(element) > 1 &&
         view.offset(words.lane, view.end_of(element)) < words.end)
    element = view.parent(element);
  return element;
}

MatchCursor::MatchCursor(Lexicon& lexicon, const SearchPlan& plan, std::span<const Targets> targets,
                         const SearchOptions& options)
    : lexicon_(lexicon),
      plan_(plan),
      targets_(targets),
      options_(options),
      has_conditions_(std::ranges::any_of(plan.conditions, requires_or_excludes)) {
  assert(targets.size() == lexicon.corpora().size());
  open_corpus();
}

void MatchCursor::open_corpus() {
  Corpus& corpus = scorer_.emplace(lexicon_, corpus_, plan_, options_).corpus();
  roots_.emplace(corpus, scorer_->profile());
  from_ = {};
  finders_.clear();
  const std::vector<bool> cover = plan_.cover(corpus_);
  for (size_t term = 0; term < cover.size(); ++term) {
    const WordLists& words = plan_.terms[term].rarest(corpus_).lists[corpus_];
    for (const Lists& lists : {words.all_text(), words.all_attributes(), words.values}) {
      if (cover[term] && lists.count > 0) finders_.emplace_back(corpus, lists);
    }
  }
}

std::optional<DocumentId> MatchCursor::next_candidate() {
  const DocumentId end = scorer_->corpus().end();
  for (;; scorer_->corpus().poll()) {
    const DocumentId wanted = targets_[corpus_].documents().next(from_).value_or(end);
    if (wanted >= end) return std::nullopt;
    from_ = end;
    for (DocumentFinder& finder : finders_) from_ = std::min(from_, finder.next(wanted).value_or(end));
    if (from_ == wanted) return std::exchange(from_, successor(wanted));
  }
}

bool MatchCursor::open_next_document() {
  std::optional<DocumentId> id;
  while (!(id = next_candidate())) {
    if (corpus_ + 1 == targets_.size()) return false;
    ++corpus_;
    open_corpus();
  }
  view_ = scorer_->corpus().open(*id);
  if (!view_) return true;
  holder_ = kNoToken;
  scope_ = {};
  if (targets_[corpus_].only_roots()) {
    scope_ = Element::root(*view_, roots_->in(*view_).path);
    if (!targets_[corpus_].has_path(scope_.path) || !is_hit(scope_)) return true;
  }
  for (size_t term = 0; term < plan_.terms.size(); ++term) {
    if (!plan_.terms[term].sought || plan_.terms[term].range) continue;
    for (const Lane lane : kWordLanes) {
      if (Stream stream{term, {lane}}; advance(stream, 0)) streams_.push_back(stream);
    }
  }
  return true;
}

bool MatchCursor::advance(Stream& stream, uint64_t from) {
  const Lane lane = stream.words.lane;
  const std::optional<Match> match =
      scorer_->cursor(stream.term).next(*view_, lane, from, view_->size()[lane]);
  stream.words = match ? WordRange{lane, match->first, match->last + 1} : WordRange{lane};
  return match.has_value();
}

void MatchCursor::take_match() {
  const auto comes_first = [&](const WordRange& a, const WordRange& b) {
    if (a.lane == b.lane) return std::tie(a.begin, b.end) < std::tie(b.begin, a.end);
    // A word that runs on into an element is carried by a text, so the two never share a token.
    return view_->token_holding(a.lane, a.begin) < view_->token_holding(b.lane, b.begin);
  };
  words_ = std::ranges::min_element(streams_, comes_first, &Stream::words)->words;
  for (Stream& stream : streams_) {
    if (stream.words.lane == words_.lane && stream.words.begin == words_.begin)
      advance(stream, words_.begin + 1);
  }
  std::erase_if(streams_, [](const Stream& stream) { return stream.words.end == 0; });
}

bool MatchCursor::is_target(TokenIndex element) const {
  const Targets& targets = targets_[corpus_];
  if (!targets.is_listed()) return targets.has_path(view_->token(element).path);
  return std::ranges::binary_search(targets.listed_in(view_->id()), NodeRef{element}, {},
                                    &DocumentNode::node);
}

bool MatchCursor::is_hit(const Element& element) {
  if (!has_conditions_) return true;
  std::vector<Frequency> frequencies(plan_.terms.size());
  for (size_t term = 0; term < frequencies.size(); ++term)
    frequencies[term].present = scorer_->cursor(term).count(*view_, element).any;
  return scorer_->score(frequencies, {}).has_value();
}

bool MatchCursor::find_scope() {
  if (targets_[corpus_].only_roots()) return true;
  TokenIndex element = element_holding(*view_, words_);
  if (std::exchange(holder_, element) == element) return is_in_scope_;
  while (element != 0 && !is_target(element)) element = view_->parent(element);
  if (element != 0 && element != scope_.start())
    scope_is_hit_ = is_hit(scope_ = Element::at(*view_, element));
  return is_in_scope_ = element != 0 && scope_is_hit_;
}

bool MatchCursor::next() {
  for (;; scorer_->corpus().poll()) {
    if (streams_.empty()) {
      if (!open_next_document()) return false;
    } else if (take_match(); find_scope()) {
      return true;
    }
  }
}

}  // namespace xylem::reader::search
