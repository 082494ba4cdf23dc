#include "reader/search/snippets/snippet.h"

#include <algorithm>
#include <cmath>

#include "reader/search/snippets/sentences.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr size_t kMostMarksOfTerm = 1000;
constexpr size_t kMostMarksOfCluster = 32;
constexpr std::string_view kEllipsis = "\u2026";

constexpr double kExactWeight = 0.1;
constexpr double kRepetition = 0.03;  ///< of a term's worth
constexpr double kNearness = 0.5;     ///< what terms gain that stand side by side

/// A word, or the words of a phrase without slop.
struct Mark {
  uint64_t first;
  uint64_t last;
  size_t term;
  double weight;
};
using Marks = std::vector<Mark>;

/// A weight above 1 is damped, so that one word in a title does not beat the sentence that has them all.
double weight_of(const Scorer& scorer, DocumentView& view, Lane lane, const Match& match) {
  if (!match.scored) return kExactWeight;
  const double weight = scorer.weights().all_one() ? 1 : scorer.weights()[owner_of(view, lane, match)];
  return weight > 1 ? std::sqrt(std::sqrt(weight)) : weight;
}

Marks find_marks(Scorer& scorer, DocumentView& view, WordRange range) {
  const auto [lane, begin, end] = range;
  Marks marks;
  for (size_t term = 0; term < scorer.plan().terms.size(); ++term) {
    if (!scorer.plan().terms[term].sought) continue;
    TermCursor& cursor = scorer.cursor(term);
    const size_t most = marks.size() + kMostMarksOfTerm;
    for (auto match = cursor.next(view, lane, begin, end); match && marks.size() < most;
         match = cursor.next(view, lane, match->first + 1, end)) {
      const double weight = weight_of(scorer, view, lane, *match);
      if (scorer.plan().terms[term].slop == 0) {
        marks.push_back({match->first, match->last, term, weight});
      } else {
        for (const uint64_t position : cursor.positions(lane))
          marks.push_back({position, position, term, weight});
      }
    }
  }
  std::ranges::stable_sort(marks, {}, &Mark::first);
  return marks;
}

/// Some marks in a row.
struct Cluster {
  double worth = -1;
  WordRange words;
  uint64_t floor = 0;  ///< past the last mark before it that weighs less
};

/// A cluster is worth its different terms, more if they stand close, times the least weight among its marks:
/// a match in an address next door adds nothing to an abstract.
void improve(Cluster& best, const Scorer& scorer, Lane lane, const Marks& marks, uint64_t size) {
  constexpr double kLeastGain = 1e-6;  // so that of equals the first stays, whatever the rounding
  std::vector<size_t> seen_from(scorer.plan().terms.size(), SIZE_MAX);
  for (size_t first = 0; first < marks.size(); ++first) {
    WordRange words{lane, marks[first].first, marks[first].last + 1};
    double sum = 0;
    double weight = marks[first].weight;
    double nearness = 0;
    double terms = 0;
    for (size_t i = first; i < std::min(marks.size(), first + kMostMarksOfCluster); ++i) {
      const Mark& mark = marks[i];
      if (i > first && mark.last >= words.begin + size) break;
      words.end = std::max(words.end, mark.last + 1);
      weight = std::min(weight, mark.weight);
      const bool is_new = std::exchange(seen_from[mark.term], first) != first;
      sum += scorer.term_weight(mark.term, false) * (is_new ? 1 : kRepetition);
      if (is_new && ++terms > 1)
        nearness =
            std::min(1.0, (terms - 1) / static_cast<double>(std::max<uint64_t>(1, mark.first - words.begin)));
      const double worth = sum * (1 + kNearness * nearness) * weight;
      if (worth <= best.worth + kLeastGain) continue;
      best = {worth, words};
      for (size_t earlier = first;
           earlier-- > first - std::min(first, kMostMarksOfCluster) && best.floor == 0;) {
        if (marks[earlier].weight < weight) best.floor = std::min(words.begin, marks[earlier].last + 1);
      }
    }
  }
}

/// Without any match, it is the element's first word, if it has one.
Cluster best_cluster(Scorer& scorer, DocumentView& view, const Element& element, uint64_t size) {
  const Lane with_words =
      element.end[Lane::words] > element.begin[Lane::words] ? Lane::words : Lane::attribute_words;
  const uint64_t start = element.begin[with_words];
  Cluster best{.words = {with_words, start, std::min(start + 1, element.end[with_words])}};
  for (const Lane lane : kWordLanes)
    improve(best, scorer, lane, find_marks(scorer, view, {lane, element.begin[lane], element.end[lane]}),
            size);
  return best;
}

Marks marks_within(Scorer& scorer, DocumentView& view, const Element& element, WordRange range) {
  // A match with slop may reach out of the range.
  uint64_t reach = 0;
  for (const Term& term : scorer.plan().terms)
    reach = std::max(reach, term.slop == 0 ? 0 : term.slop + term.groups.size());
  Marks marks = find_marks(scorer, view, range.widened(reach, element));
  std::erase_if(marks, [&](const Mark& mark) { return mark.first < range.begin || mark.last >= range.end; });
  return marks;
}

}  // namespace

WordRange best_window(Scorer& scorer, DocumentView& view, const Element& element, uint64_t size) {
  const auto [lane, first, end] = best_cluster(scorer, view, element, size).words;
  const uint64_t floor = element.begin[lane];
  const uint64_t lead_in = (size - std::min(size, end - first)) / 2;
  WordRange window{lane, std::max(first, floor + lead_in) - lead_in};
  window.end = std::min(element.end[lane], std::max(window.begin + size, end));
  window.begin = std::min(window.begin, std::max(window.end, floor + size) - size);
  return window;
}

std::optional<TokenIndex> add_snippet(Scorer& scorer, DocumentView& view, const Element& element, Hit& hit) {
  const Cluster cluster = best_cluster(scorer, view, element, kSnippetWords);
  if (cluster.words.begin == cluster.words.end) return std::nullopt;
  WordRange limits;
  Passage passage;
  for (const uint64_t margin :
       {kSnippetWords + kSnippetWords / 4, kSnippetCharacters + kSnippetCharacters / 4}) {
    limits = cluster.words.widened(margin, element);
    limits.begin = std::max(limits.begin, cluster.floor);
    passage = read_passage(view, scorer.profile(), element, limits);
    if (std::ranges::none_of(passage.words, &Passage::Word::unspaced)) break;
  }
  const WordRange shown = cut_at_sentences(passage, element, limits, cluster.words);

  const size_t begin = passage.outer_begin(shown.begin);
  if (shown.begin > element.begin[shown.lane]) hit.snippet = kEllipsis;
  const size_t lead = hit.snippet.size();
  hit.snippet += passage.bytes(begin, passage.outer_end(shown.end - 1));
  if (shown.end < element.end[shown.lane]) hit.snippet += kEllipsis;
  const Marks marks = marks_within(scorer, view, element, shown);
  for (const Mark& mark : marks) {
    const Hit::Match match{lead + passage[mark.first].begin - begin, lead + passage[mark.last].end - begin};
    if (hit.matches.empty() || match.begin > hit.matches.back().end) hit.matches.push_back(match);
    hit.matches.back().end = std::max(hit.matches.back().end, match.end);
  }
  if (marks.empty()) return std::nullopt;
  return view.owner_of(shown.lane, marks.front().first);
}

}  // namespace xylem::reader::search
