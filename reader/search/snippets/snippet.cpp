#include "reader/search/snippets/snippet.h"

#include <algorithm>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr uint64_t kSnippetWords = 32;
constexpr size_t kMostMarksOfTerm = 1000;
constexpr std::string_view kEllipsis = "\u2026";

using Marks = std::vector<Window::Mark>;

Marks find_marks(Scorer& scorer, DocumentView& view, Lane lane, uint64_t begin, uint64_t end) {
  Marks marks;
  for (size_t term = 0; term < scorer.plan().terms.size(); ++term) {
    if (!scorer.plan().terms[term].sought) continue;
    TermCursor& cursor = scorer.cursor(term);
    const size_t most = marks.size() + kMostMarksOfTerm;
    for (auto match = cursor.next(view, lane, begin, end); match && marks.size() < most;
         match = cursor.next(view, lane, match->first + 1, end)) {
      if (scorer.plan().terms[term].slop == 0) {
        marks.push_back({match->first, match->last, term});
      } else {
        for (const uint64_t position : cursor.positions(lane)) marks.push_back({position, position, term});
      }
    }
  }
  std::ranges::stable_sort(marks, {}, &Window::Mark::first);
  return marks;
}

/// The first and last position of some marks, and what they are worth.
struct Cluster {
  double worth = -1;
  uint64_t first = 0;
  uint64_t last = 0;
};

/// A term is worth its weight once, and a little for each repetition.
Cluster best_cluster(const Scorer& scorer, const Marks& marks, uint64_t size) {
  constexpr double kRepetition = 0.1;
  constexpr double kLeastGain = 1e-6;  // so that of equals the first stays, whatever the rounding
  std::vector<uint64_t> counts(scorer.plan().terms.size());
  const auto worth_of = [&](size_t term) {
    return scorer.term_weight(term, false) * (counts[term] == 0 ? 1 : kRepetition);
  };
  Cluster best;
  double worth = 0;
  for (size_t first = 0, end = 0; first < marks.size(); ++first) {
    for (; end < marks.size() && (end == first || marks[end].last < marks[first].first + size); ++end) {
      worth += worth_of(marks[end].term);
      ++counts[marks[end].term];
    }
    if (worth > best.worth + kLeastGain) best = {worth, marks[first].first, marks[end - 1].last};
    --counts[marks[first].term];
    worth -= worth_of(marks[first].term);
  }
  return best;
}

}  // namespace

Window best_window(Scorer& scorer, DocumentView& view, const Element& element, uint64_t size) {
  Window window;
  Cluster best;
  for (const Lane lane : kWordLanes) {
    const Cluster own =
        best_cluster(scorer, find_marks(scorer, view, lane, element.begin[lane], element.end[lane]), size);
    if (own.worth <= best.worth) continue;
    best = own;
    window.lane = lane;
  }
  const uint64_t floor = element.begin[window.lane];
  const uint64_t ceiling = element.end[window.lane];
  const uint64_t lead_in = (size - std::min(size, best.last - best.first + 1)) / 2;
  window.begin = std::max(best.first, floor + lead_in) - lead_in;
  window.end = std::min(ceiling, std::max(window.begin + size, best.last + 1));
  window.begin = std::min(window.begin, std::max(window.end, floor + size) - size);

  // A match with slop may reach out of the window.
  uint64_t reach = 0;
  for (const Term& term : scorer.plan().terms)
    reach = std::max(reach, term.slop == 0 ? 0 : term.slop + term.groups.size());
  window.marks = find_marks(scorer, view, window.lane, std::max(window.begin, floor + reach) - reach,
                            std::min(ceiling, window.end + reach));
  std::erase_if(window.marks, [&](const Window::Mark& mark) {
    return mark.first < window.begin || mark.last >= window.end;
  });
  return window;
}

std::optional<TokenIndex> add_snippet(Scorer& scorer, DocumentView& view, const Element& element, Hit& hit) {
  const Window window = best_window(scorer, view, element, kSnippetWords);
  const Passage passage = read_passage(view, scorer.profile(), window.lane, window.begin, window.end);
  if (window.begin > element.begin[window.lane]) hit.snippet = kEllipsis;
  const size_t shift = hit.snippet.size();
  hit.snippet += passage.text;
  if (window.end < element.end[window.lane]) hit.snippet += kEllipsis;
  for (const Window::Mark& mark : window.marks) {
    if (mark.last - window.begin >= passage.words.size()) continue;
    const Hit::Match match{shift + passage.words[mark.first - window.begin].begin,
                           shift + passage.words[mark.last - window.begin].end};
    if (hit.matches.empty() || match.begin > hit.matches.back().end) hit.matches.push_back(match);
    hit.matches.back().end = std::max(hit.matches.back().end, match.end);
  }
  if (window.marks.empty()) return std::nullopt;
  return view.owner_of(window.lane, window.marks.front().first);
}

}  // namespace xylem::reader::search
