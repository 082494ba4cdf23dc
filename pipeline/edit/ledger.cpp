#include "pipeline/edit/ledger.h"

#include <algorithm>
#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// What seeing a term on these sides does to a count of holders, unless the holder keeps it elsewhere.
int64_t change_for(uint8_t sides) { return (sides >> 1 & 1) - (sides & 1); }

}  // namespace

Ledger::Ledger(Workspace& workspace, Corpus& corpus, DocumentView* old, std::vector<TokenRange> changed,
               bool counts_documents)
    : workspace_(workspace),
      corpus_(corpus),
      old_(old),
      changed_(std::move(changed)),
      counts_documents_(counts_documents),
      vocabulary_(corpus) {}

Tally& Ledger::tally(const std::string& term) {
  const KeyKind kind = vocabulary_.stems() ? KeyKind::stem : KeyKind::word;
  return workspace_.segments().builder().words().table().term(make_key(kind, term)).tally;
}

void Ledger::begin_range(Side side, TokenRange range) {
  side_ = side;
  range_ = range;
}

/// The element on `level` that is open, in the old version, just before a token.
Ledger::Sides& Ledger::survivor(TokenIndex open_at, Level level) {
  corpus_.store().require(old_ != nullptr, "a document's tags do not balance");
  return survivors_[old_->last_reaching(open_at, level)];
}

void Ledger::end_range() {
  for (const OpenElement& element : std::exchange(open_, {})) {
    for (const std::string& term : element.terms)
      survivor(range_.end, element.level)[term] |= static_cast<uint8_t>(side_);
  }
}

void Ledger::begin_token(const RawToken& token) {
  const PathSummary& summary = workspace_.summary();
  owner_path_ = token.token.path;
  if (token.token.is_element()) {
    open_.push_back({summary.depth(owner_path_)});
    workspace_.segments().builder().count_nodes(owner_path_, sign());
  } else if (token.token.kind == TokenKind::end) {
    owner_path_ = summary.parent(owner_path_);
    if (open_.empty()) return;
    for (const std::string& term : open_.back().terms) tally(term).second += sign();
    if (!open_.back().terms.empty()) workspace_.segments().builder().count_elements_with_words(sign());
    open_.pop_back();
  }
}

void Ledger::word(KeyKind kind, std::string_view word) {
  if (!is_scored(kind)) return;
  workspace_.segments().builder().count_words(owner_path_, sign());
  std::string term = vocabulary_.term_of(word);
  if (counts_documents_) in_document_[term] |= static_cast<uint8_t>(side_);
  if (open_.empty()) {
    survivor(range_.begin, workspace_.summary().depth(owner_path_))[term] |= static_cast<uint8_t>(side_);
  } else {
    open_.back().terms.insert(std::move(term));
  }
}

void Ledger::attribute(PathId path) { workspace_.segments().builder().count_nodes(path, sign()); }

void Ledger::end_token(const RawToken&) {
  if (side_ == Side::removed && ++tokens_ % kBlockTokens == 0) workspace_.segments().make_room();
}

const TokenRange* Ledger::changed_range_holding(TokenIndex token) const {
  const auto range = std::ranges::upper_bound(changed_, token, {}, &TokenRange::end);
  return range != changed_.end() && range->begin <= token ? &*range : nullptr;
}

/// Whether a token that stays has the term: as an element's own word, or anywhere if `owner` is the document.
bool Ledger::keeps(TokenIndex owner, const std::string& term) {
  if (old_ == nullptr ||
      (!changed_.empty() && changed_[0].begin == 0 && changed_[0].end == old_->token_count()))
    return false;
  const reader::WordLists lists = vocabulary_.lists(vocabulary_.words_of(term));
  for (const reader::Lists* list : {&lists.text, &lists.attributes}) {
    if (list->count == 0) continue;
    const Lane lane = list->lane;
    reader::Occurrences occurrences(corpus_.store(), *list);
    const uint64_t end =
        old_->offset(lane, owner == 0 || lane == Lane::words ? old_->end_of(owner) : owner + 1);
    for (uint64_t at = occurrences.next(*old_, old_->offset(lane, owner)); at < end;) {
      const TokenIndex token = old_->token_holding(lane, at);
      TokenIndex resume = 0;
      if (const TokenRange* range = changed_range_holding(token)) {
        resume = range->end;
      } else if (owner == 0 || old_->owner_of(lane, at) == owner) {
        return true;
      } else {
        resume = old_->last_of(old_->ancestor_on(old_->level(owner) + 1, token));
      }
      at = occurrences.next(*old_, std::max(at + 1, old_->offset(lane, resume)));
    }
  }
  return false;
}

bool Ledger::keeps_any_word(TokenIndex element) {
  const auto has_words = [&](TokenIndex token) {
    return changed_range_holding(token) == nullptr &&
           (old_->offsets(token + 1) - old_->offsets(token)).scored_words() > 0;
  };
  if (has_words(element)) return true;
  // Its own text is carried by its text nodes and by the ends of its children.
  for (TokenIndex i = element + 1; old_->token(i).kind != TokenKind::end; ++i) {
    i = old_->last_of(i);
    if (has_words(i)) return true;
  }
  return false;
}

void Ledger::settle_survivor(TokenIndex element, const Sides& terms) {
  // Most often all of its text was replaced, and then no list needs a look.
  const bool keeps_any = keeps_any_word(element);
  uint8_t any = 0;
  for (const auto& [term, sides] : terms) {
    any |= sides;
    if (change_for(sides) != 0 && !(keeps_any && keeps(element, term)))
      tally(term).second += change_for(sides);
  }
  if (!keeps_any) workspace_.segments().builder().count_elements_with_words(change_for(any));
}

void Ledger::finish() {
  for (const auto& [element, terms] : survivors_) settle_survivor(element, terms);
  for (const auto& [term, sides] : in_document_) {
    if (change_for(sides) != 0 && !keeps(0, term)) tally(term).first += change_for(sides);
  }
}

}  // namespace xylem::pipeline
