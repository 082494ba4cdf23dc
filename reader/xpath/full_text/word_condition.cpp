#include "reader/xpath/full_text/word_condition.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "xylem/error.h"

namespace xylem::reader::xpath {
namespace {

constexpr uint64_t kFar = uint64_t{1} << 60;

uint64_t capped_product(uint64_t a, uint64_t b) { return b != 0 && a > kFar / b ? kFar : a * b; }

struct Place {
  uint64_t begin;
  uint64_t end;

  auto operator<=>(const Place&) const = default;
};

/// The most words that a match can span when at most `gap` lie between any two of its phrases.
uint64_t longest_match(const WordCondition& condition, uint64_t gap) {
  uint64_t words = condition.kind == Selection::Kind::words ? condition.length + gap : 0;
  for (const WordCondition& operand : condition.operands) {
    const uint64_t part = longest_match(operand, gap);
    words = std::min(kFar, condition.kind == Selection::Kind::any ? std::max(words, part) : words + part);
  }
  return words;
}

/// Tries places for the phrases under a positional filter, in the order of the query, until the filter holds.
/// Once one phrase is placed, the others are sought only as far from it as the filter allows.
class Placement {
 public:
  Placement(Place text, FindPhrase find) : text_(text), find_(find) {}

  bool exists(const WordCondition& filtered) {
    return place(filtered, nullptr, [] { return true; });
  }

 private:
  using Rest = FunctionRef<bool()>;

  /// A filter in force, which sees `places_` from `first` on.
  struct Scope {
    const Scope* outer;
    const Selection::Filter& filter;
    size_t first;
    uint64_t reach;
  };

  bool place(const WordCondition& condition, const Scope* scope, Rest rest) {
    switch (condition.kind) {
      case Selection::Kind::words: return place_phrase(condition, scope, rest);
      case Selection::Kind::all: return place_all(condition.operands, scope, rest);
      case Selection::Kind::any:
        return std::ranges::any_of(condition.operands,
                                   [&](const auto& one) { return place(one, scope, rest); });
      default: break;
    }
    const Selection::Filter& filter = condition.filter;
    const uint64_t gap =
        filter.entire ? 0 : static_cast<uint64_t>(filter.distance.value_or(CountRange{}).most);
    const Scope inner{scope, filter, places_.size(), std::min(filter.window, longest_match(condition, gap))};
    return place(condition.operands[0], &inner, [&] { return passes(inner) && rest(); });
  }

  bool place_all(std::span<const WordCondition> conditions, const Scope* scope, Rest rest) {
    if (conditions.empty()) return rest();
    return place(conditions[0], scope, [&] { return place_all(conditions.subspan(1), scope, rest); });
  }

  bool place_phrase(const WordCondition& phrase, const Scope* scope, Rest rest) {
    if (places_.size() == kMaxPlacedPhrases) {
      throw Error(ErrorCode::limit,
                  fmt::format("a condition on positions joins more than the limit of {} phrases; "
                              "use fewer",
                              kMaxPlacedPhrases));
    }
    Place room = text_;
    bool earliest_is_best = true;
    bool may_need_end = false;
    for (; scope != nullptr; scope = scope->outer) {
      const Selection::Filter& filter = scope->filter;
      earliest_is_best &= !filter.distance && filter.window == kUnbounded && !filter.entire;
      may_need_end |= filter.at_end;
      if (filter.at_end || filter.entire)
        room.begin = std::max(room.begin, text_.end - std::min(text_.end, scope->reach));
      if (filter.at_start || filter.entire) room.end = std::min(room.end, text_.begin + scope->reach);
      if (scope->first == places_.size()) continue;
      const Place first = places_[scope->first];
      room.begin = std::max(
          room.begin, filter.ordered ? places_.back().begin : first.end - std::min(first.end, scope->reach));
      room.end = std::min(room.end, first.begin + scope->reach);
    }
    for (uint64_t at = room.begin;
         at < room.end && (at = find_(phrase.phrase, at, room.end)) != kUnbounded;) {
      places_.push_back({at, at + phrase.length});
      short_of_start_ = short_of_end_ = 0;
      const bool found = rest();
      const bool is_too_late = short_of_start_ == places_.size(),
                 is_too_early = short_of_end_ == places_.size();
      places_.pop_back();
      if (found || is_too_late || (earliest_is_best && !may_need_end)) return found;
      // Then the only other place that can do better is the end of the text.
      at = earliest_is_best || is_too_early ? std::max(at + 1, text_.end - phrase.length) : at + 1;
    }
    return false;
  }

  bool passes(const Scope& scope) {
    const Selection::Filter& filter = scope.filter;
    sorted_.assign(places_.begin() + static_cast<std::ptrdiff_t>(scope.first), places_.end());
    std::ranges::sort(sorted_);
    Place whole = sorted_.front();
    if (filter.at_start && whole.begin != text_.begin) short_of_start_ = places_.size();
    if (filter.at_end && std::ranges::max(sorted_, {}, &Place::end).end != text_.end)
      short_of_end_ = places_.size();
    bool has_hole = false;
    for (size_t i = 1; i < sorted_.size(); ++i) {
      const Place before = sorted_[i - 1], place = sorted_[i];
      // Phrases that overlap are at a negative distance.
      if (filter.distance && !filter.distance->contains(static_cast<int64_t>(place.begin - before.end)))
        return false;
      has_hole |= place.begin > whole.end;
      whole.end = std::max(whole.end, place.end);
    }
    return whole.end - whole.begin <= filter.window && (!filter.entire || (!has_hole && whole == text_)) &&
           (!filter.at_start || whole.begin == text_.begin) && (!filter.at_end || whole.end == text_.end);
  }

  Place text_;
  FindPhrase find_;
  std::vector<Place> places_;
  std::vector<Place> sorted_;

  // How many phrases were placed when a filter last failed as none stood at the start, or at the end.
  size_t short_of_start_ = 0;
  size_t short_of_end_ = 0;
};

/// The number of matches, or anything from `enough` up if there are that many.
uint64_t count_matches(const WordCondition& condition, Place text, uint64_t enough, FindPhrase find) {
  uint64_t count = condition.kind == Selection::Kind::all ? 1 : 0;
  if (condition.kind == Selection::Kind::words) {
    while (count < enough && (text.begin = find(condition.phrase, text.begin, text.end)) != kUnbounded) {
      ++count;
      ++text.begin;
    }
  }
  for (const WordCondition& operand : condition.operands) {
    const uint64_t own = count_matches(operand, text, enough, find);
    count = condition.kind == Selection::Kind::all ? capped_product(count, own) : count + own;
  }
  return count;
}

}  // namespace

bool holds(const WordCondition& condition, uint64_t begin, uint64_t end, FindPhrase find) {
  if (const std::optional<CountRange>& range = condition.occurs) {
    const auto enough =
        static_cast<uint64_t>(range->most == CountRange::kNone ? range->least : range->most + 1);
    return range->contains(static_cast<int64_t>(count_matches(condition, {begin, end}, enough, find)));
  }
  const auto operand_holds = [&](const WordCondition& operand) { return holds(operand, begin, end, find); };
  switch (condition.kind) {
    case Selection::Kind::words: return find(condition.phrase, begin, end) != kUnbounded;
    case Selection::Kind::all: return std::ranges::all_of(condition.operands, operand_holds);
    case Selection::Kind::any: return std::ranges::any_of(condition.operands, operand_holds);
    case Selection::Kind::none: return !operand_holds(condition.operands[0]);
    default: return operand_holds(condition.operands[0]) && Placement({begin, end}, find).exists(condition);
  }
}

}  // namespace xylem::reader::xpath
