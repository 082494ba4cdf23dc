#include "reader/matching/phrase.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "indexfmt/text/path_rules.h"

namespace xylem::reader {

using namespace indexfmt;

PhraseBreaks::PhraseBreaks(Corpus& corpus) {
  const TextSettings& settings = corpus.store().settings().text;
  if (settings.skip.empty()) return;
  const PathSummary& summary = corpus.summary();
  PathRules rules(settings, summary);
  Lists outermost;
  for (uint32_t i = 1; i < summary.size(); ++i) {
    const PathId path{i};
    if (!summary.is_element(path) || !rules[path].skip || rules[path].is_absent ||
        rules[summary.parent(path)].skip)
      continue;
    outermost.add(corpus.dictionaries().lists(path_key(KeyKind::path, path)));
  }
  skipped_.emplace(corpus.store(), outermost);
}

bool PhraseBreaks::between(DocumentView& view, uint64_t first, uint64_t last) {
  assert(first <= last);
  if (first == last || !skipped_) return false;
  const TokenIndex from = view.token_holding(Lane::words, first);
  const TokenIndex to = view.token_holding(Lane::words, last);
  return from != to && skipped_->next(view, from) < to;
}

Phrase::Phrase(Corpus& corpus, std::span<const Lists> words_by_place, PhraseBreaks& breaks)
    : breaks_(breaks) {
  assert(!words_by_place.empty() && words_by_place.front().lane == Lane::words);
  std::vector<size_t> order(words_by_place.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t place) { return words_by_place[place].count; });
  places_.reserve(words_by_place.size());
  for (const size_t place : order)
    places_.push_back({Occurrences(corpus.store(), words_by_place[place]), place});
}

uint64_t Phrase::next(DocumentView& view, uint64_t begin, uint64_t end) {
  for (size_t agreeing = 0; begin < end && size() <= end - begin;) {
    if (agreeing == size()) {
      if (!breaks_.between(view, begin, begin + size() - 1)) return begin;
      ++begin;
      agreeing = 0;
      continue;
    }
    Place& place = places_[agreeing];
    const uint64_t position = place.words.next(view, begin + place.place);
    if (position == kEnd) break;
    agreeing = position == begin + place.place || agreeing == 0 ? agreeing + 1 : 0;
    begin = position - place.place;
  }
  return kEnd;
}

}  // namespace xylem::reader
