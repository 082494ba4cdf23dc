#include "reader/search/query/value_range.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string>

#include "indexfmt/text/typed_value.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr double kDaySeconds = 86400;

/// Past this many distinct values, reading the nodes takes less memory than opening the lists.
constexpr size_t kMostRangeKeys = size_t{1} << 20;

double just_below(double value) { return std::nextafter(value, -HUGE_VAL); }
double just_above(double value) { return std::nextafter(value, HUGE_VAL); }

std::optional<ValueInterval> period_of(const std::string& text) {
  if (const std::optional<double> begin = parse_date(text)) {
    const bool has_time = text.find(':') != std::string::npos;
    return ValueInterval{Scale::date, *begin, has_time ? *begin : just_below(*begin + kDaySeconds)};
  }
  const bool is_year = text.size() == 4;
  const std::optional<double> begin = parse_date(text + (is_year ? "-01-01" : "-01"));
  for (const char* day : {"-31", "-30", "-29", "-28"}) {
    const std::optional<double> last_day = parse_date(text + (is_year ? "-12" : "") + day);
    if (begin && last_day) return ValueInterval{Scale::date, *begin, just_below(*last_day + kDaySeconds)};
  }
  return std::nullopt;
}

/// All that a bound stands for on a scale.
std::optional<ValueInterval> extent_of(std::string_view text, Scale scale) {
  if (text == "*") return ValueInterval{scale, -HUGE_VAL, HUGE_VAL};
  if (scale == Scale::date) return period_of(std::string(text));
  const double number = parse_number(text);
  return std::isnan(number) ? std::nullopt : std::optional(ValueInterval{scale, number, number});
}

/// The value index lists only elements that hold one text and nothing else.
bool holds_only_text(Corpus& corpus, PathId path) {
  bool has_children = false;
  corpus.summary().for_each_child(path,
                                  [&](PathId child) { has_children |= corpus.summary().is_element(child); });
  return !has_children && corpus.dictionaries().lists(path_key(KeyKind::remarks, path)).count == 0;
}

std::optional<Lists> listed_values(Corpus& corpus, KeyKind kind, std::string_view name,
                                   const ValueRange& range) {
  Lists all;
  for (const ValueInterval& interval : range.intervals) {
    const std::optional<Lists> lists = values_within(corpus, kind, name, interval, kMostRangeKeys);
    if (!lists) return std::nullopt;
    all.add(*lists);
  }
  return all;
}

}  // namespace

std::optional<ValueRange> ValueRange::between(RangeBound low, RangeBound high) {
  ValueRange range;
  for (const Scale scale : {Scale::number, Scale::date}) {
    const std::optional<ValueInterval> from = extent_of(low.text, scale);
    const std::optional<ValueInterval> to = extent_of(high.text, scale);
    if (!from || !to) continue;
    range.intervals.push_back({scale, low.included || low.text == "*" ? from->low : just_above(from->high),
                               high.included || high.text == "*" ? to->high : just_below(to->low)});
  }
  return range.intervals.empty() ? std::nullopt : std::optional(std::move(range));
}

bool ValueRange::holds(std::string_view value) const {
  return std::ranges::any_of(intervals, [&](const ValueInterval& interval) {
    const double found =
        interval.scale == Scale::number ? parse_number(value) : parse_date(value).value_or(NAN);
    return found >= interval.low && found <= interval.high;
  });
}

RangeLists::RangeLists(Corpus& corpus, std::vector<bool> named_paths, const ValueRange& range)
    : named(std::move(named_paths)) {
  const PathSummary& summary = corpus.summary();
  std::map<std::pair<KeyKind, std::string_view>, bool> is_listed;
  std::set<PathId> to_read;
  for (uint32_t i = 1; i < summary.size(); ++i) {
    if (!named[i]) continue;
    const PathId path{i};
    const bool is_element = summary.is_element(path);
    const KeyKind kind = is_element ? KeyKind::element_value : KeyKind::attribute_value;
    const auto [known, is_new] = is_listed.try_emplace({kind, summary.name(path)}, false);
    if (const auto lists = is_new ? listed_values(corpus, kind, summary.name(path), range) : std::nullopt) {
      (is_element ? element_ends : attribute_owners).add(*lists);
      known->second = true;
    }
    if (!known->second || (is_element && !holds_only_text(corpus, path)))
      to_read.insert(is_element ? path : summary.parent(path));
  }
  for (const PathId path : to_read) unread.add(corpus.dictionaries().lists(path_key(KeyKind::path, path)));
}

}  // namespace xylem::reader::search
