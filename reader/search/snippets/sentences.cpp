#include "reader/search/snippets/sentences.h"

#include <algorithm>
#include <cmath>

namespace xylem::reader::search {
namespace {

/// In words: how much shorter or longer a snippet may be, to end with a sentence.
constexpr double kSentenceSlack = 8;

/// In characters: how far a cut moves, to fall on a blank of Korean.
constexpr uint64_t kBlankSlack = 5;

/// Those of Chinese and Japanese, which no blank follows, and Devanagari's.
constexpr std::string_view kFullStops[] = {"\u3002", "\uFF01", "\uFF1F", "\u0964"};

class SentenceCutter {
 public:
  SentenceCutter(const Passage& passage, const Element& scope, WordRange limits)
      : passage_(passage), scope_(scope), limits_(limits) {}

  WordRange cut(WordRange core) const {
    const double spare = kSnippetWords - length(core.begin, core.end);
    WordRange range = core;
    range.begin = begin_before(core.begin, spare);
    range.end = end_after(core.end, spare - length(range.begin, core.begin));
    // What the end had no use for goes to earlier sentences.
    const uint64_t earliest = go_back(range.begin, kSnippetWords - length(range.begin, range.end));
    for (uint64_t position = earliest; range.end == limits_.end && position < range.begin; ++position) {
      if (begins_sentence(position)) range.begin = position;
    }
    return range;
  }

 private:
  double length_of(uint64_t position) const {
    return passage_[position].unspaced ? double{kSnippetWords} / kSnippetCharacters : 1;
  }

  double length(uint64_t begin, uint64_t end) const {
    double sum = 0;
    for (; begin < end; ++begin) sum += length_of(begin);
    return sum;
  }

  uint64_t go_back(uint64_t position, double words) const {
    while (position > limits_.begin && (words -= length_of(position - 1)) >= 0) --position;
    return position;
  }

  uint64_t go_on(uint64_t position, double words) const {
    while (position < limits_.end && (words -= length_of(position)) >= 0) ++position;
    return position;
  }

  bool is_edge(uint64_t position) const {
    return position == scope_.begin[limits_.lane] || position == scope_.end[limits_.lane];
  }

  bool begins_sentence(uint64_t position) const {
    if (is_edge(position) || passage_[position].begins_block) return true;
    const std::string_view gap = passage_.gap_before(position);
    if (std::ranges::any_of(kFullStops, [&](auto stop) { return gap.find(stop) != std::string_view::npos; }))
      return true;
    const size_t stop = gap.find_first_of(".!?");
    if (stop == std::string_view::npos || gap.find(' ', stop) == std::string_view::npos) return false;
    // An abbreviation is a single letter, or stands before a small letter or a number.
    const Passage::Word& before = passage_[position - 1];
    const char next = passage_.text[passage_[position].begin];
    return before.end - before.begin > 1 && (next < 'a' || next > 'z') && !indexfmt::is_ascii_digit(next);
  }

  /// The nearest place from `position` towards `bound` that is inside no run of characters, if there is one.
  uint64_t at_blank(uint64_t position, uint64_t bound) const {
    for (uint64_t at = position, steps = 0; steps <= kBlankSlack; ++steps, at < bound ? ++at : --at) {
      if (is_edge(at) || passage_.gap_before(at).find(' ') != std::string_view::npos) return at;
      if (at == bound) break;
    }
    return position;
  }

  uint64_t begin_before(uint64_t first, double spare) const {
    const uint64_t earliest = go_back(first, spare * 3 / 4);
    for (uint64_t position = first + 1; position-- > earliest;) {
      if (begins_sentence(position)) return position;
    }
    return at_blank(go_back(first, spare / 2), first);
  }

  uint64_t end_after(uint64_t end, double spare) const {
    const uint64_t ideal = go_on(end, spare);
    const auto distance = [&](uint64_t position) {
      return std::max(position, ideal) - std::min(position, ideal);
    };
    std::optional<uint64_t> best;
    const uint64_t latest = go_on(end, spare + kSentenceSlack);
    for (uint64_t position = go_on(end, spare - kSentenceSlack); position <= latest; ++position) {
      if (begins_sentence(position) && (!best || distance(position) < distance(*best))) best = position;
    }
    return best ? *best : at_blank(ideal, end);
  }

  const Passage& passage_;
  const Element& scope_;
  WordRange limits_;
};

}  // namespace

WordRange cut_at_sentences(const Passage& passage, const Element& scope, WordRange limits, WordRange core) {
  assert(limits.begin <= core.begin && core.begin < core.end && core.end <= limits.end);
  return SentenceCutter(passage, scope, limits).cut(core);
}

}  // namespace xylem::reader::search
