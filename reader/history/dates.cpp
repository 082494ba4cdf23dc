#include "reader/history/dates.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <ctime>

#include "indexfmt/text/typed_value.h"
#include "reader/storage/catalog.h"
#include "xylem/error.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr int64_t kMinute = 60;
constexpr int64_t kDay = int64_t{24} * 60 * kMinute;
constexpr size_t kMonthSize = std::string_view("2004-06").size();
constexpr std::string_view kDateAdvice = "write the year first, as in 2004-06-01 or 2004-06-01T09:30:00Z";

std::optional<int64_t> instant_of(std::string_view text) {
  const std::optional<double> seconds = parse_date(text);
  return seconds ? std::optional(static_cast<int64_t>(std::floor(*seconds))) : std::nullopt;
}

std::optional<Period> parse_month(std::string_view text) {
  const std::optional<int64_t> first = instant_of(fmt::format("{}-01", text));
  for (int days = 31; first && days >= 28; --days) {
    if (instant_of(fmt::format("{}-{}", text, days))) return Period{*first, *first + days * kDay - 1};
  }
  return std::nullopt;
}

/// Such as `01/02/2004`, which is in January for some and in February for others.
bool is_ambiguous_date(std::string_view text) {
  const std::string_view date = text.substr(0, text.find_first_not_of("0123456789/.-"));
  const auto is_separator = [](char c) { return c == '/' || c == '.' || c == '-'; };
  return std::ranges::count_if(date, is_separator) == 2 && date.find_first_of("/.-") <= 2;
}

CommitNumber last_commit_until(const Store& store, int64_t time, std::string_view text) {
  const Manifest& manifest = store.manifest();
  Catalog catalog(store);
  if (manifest.head == 0)
    throw Error(ErrorCode::not_found, fmt::format("{} has no commit yet", store.name()));
  // Times need not ascend, as a merge puts one index's commits after another's. A commit shows all that came
  // before it, so the first that is too late ends the search.
  CommitNumber late = manifest.oldest;
  while (late <= manifest.head && catalog.commit(late).time <= time) ++late;
  if (late > manifest.oldest) return late - 1;
  for (CommitNumber commit = late + 1; commit <= manifest.head; ++commit) {
    if (catalog.commit(commit).time > time) continue;
    throw Error(
        ErrorCode::not_found,
        fmt::format("{} cannot be shown as of {}: commit {} is old enough, but includes commit {} of {}, "
                    "as happens after a merge; give a commit's number, or ask the indexes that were merged",
                    store.name(), text, commit, late, format_time(catalog.commit(late).time)));
  }
  throw Error(ErrorCode::not_found,
              fmt::format("{} has no commit up to {}; {} is of {}", store.name(), text,
                          manifest.oldest > 1 ? "earlier ones were dropped, and the oldest that is kept"
                                              : "its first",
                          format_time(catalog.commit(manifest.oldest).time)));
}

}  // namespace

std::optional<Period> parse_period(std::string_view text) {
  if (text.size() == kMonthSize) return parse_month(text);
  const std::optional<int64_t> first = instant_of(text);
  if (!first) return std::nullopt;
  // The first colon is that of the time, unless it is that of a day's zone.
  const size_t colon = text.find(':');
  if (colon == std::string_view::npos || text[colon - 3] == '+' || text[colon - 3] == '-')
    return Period{*first, *first + kDay - 1};
  const bool has_seconds = colon + 3 < text.size() && text[colon + 3] == ':';
  return Period{*first, has_seconds ? *first : *first + kMinute - 1};
}

int64_t require_time(std::string_view text) {
  const std::optional<Period> period = parse_period(text);
  if (period && period->last - period->first < kDay) return period->first;
  const bool lacks_day = period || parse_month(fmt::format("{}-01", text));
  throw Error(ErrorCode::usage,
              fmt::format("the date '{}' {}; {}", text,
                          lacks_day                 ? "is ambiguous, as it has no day"
                          : is_ambiguous_date(text) ? "is ambiguous, as day and month can be read either way"
                                                    : "is none that the calendar has",
                          kDateAdvice));
}

std::string format_time(int64_t seconds) {
  const auto time = static_cast<std::time_t>(seconds);
  std::tm parts{};
  if (gmtime_r(&time, &parts) == nullptr) return std::to_string(seconds);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", int64_t{1900} + parts.tm_year, parts.tm_mon + 1,
                     parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec);
}

CommitNumber find_commit(const Store& store, uint64_t number) {
  const Manifest& manifest = store.manifest();
  if (number >= manifest.oldest && number <= manifest.head) return number;
  if (number > 0 && number < manifest.oldest) {
    throw Error(ErrorCode::not_found,
                fmt::format("commit {} was dropped; the oldest that is kept is {}", number, manifest.oldest));
  }
  const bool may_be_year = number >= 1000 && number <= 2999;
  throw Error(ErrorCode::not_found,
              fmt::format("there is no commit {}; the newest is {}{}", number, manifest.head,
                          may_be_year ? fmt::format(". For the end of that year, write {}-12", number) : ""));
}

CommitNumber find_commit(const Store& store, std::string_view text) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc() && end == text.end()) return find_commit(store, number);
  const auto& tags = store.manifest().tags;
  if (const auto found = tags.find(text); found != tags.end()) return find_commit(store, found->second);
  if (const std::optional<Period> period = parse_period(text))
    return last_commit_until(store, period->last, text);
  throw Error(
      ErrorCode::not_found,
      fmt::format("{} has no tag '{}'{}", store.name(), text,
                  is_ambiguous_date(text) ? fmt::format(", and as a date that is ambiguous; {}", kDateAdvice)
                                          : "; `xylem log` lists commits, tags and dates"));
}

}  // namespace xylem::reader
