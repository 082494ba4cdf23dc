#include "reader/questions/word_query.h"

#include <fmt/core.h>

#include <algorithm>

#include "reader/api/access.h"
#include "reader/search/query/search_hints.h"

namespace xylem::reader {

std::vector<std::string> hints_at_targets(const Snapshot& snapshot, const Request& request) {
  if (request.in.empty()) return {};
  Results targets = snapshot.query(request.in, request);
  std::vector<std::string> hints = targets.hints();
  if (request.in.find_first_of("/([$") == std::string::npos && !targets.next())
    hints.push_back(fmt::format("{0} names only roots; //{0} names elements at any depth", request.in));
  return hints;
}

WordQuery::WordQuery(Snapshot snapshot, std::string_view words, const Request& request)
    : snapshot_(std::move(snapshot)),
      request_(request),
      lexicon_(Access::corpora(snapshot_, request), !request.no_stem),
      plan_(search::make_literal_plan(search::parse_search(words, request), lexicon_)),
      targets_(search::Targets::of(lexicon_, request)) {}

std::unique_ptr<search::MatchCursor> WordQuery::matches() {
  return std::make_unique<search::MatchCursor>(lexicon_, plan_, targets_, request_);
}

uint64_t WordQuery::count() {
  if (count_) return *count_;
  uint64_t found = 0;
  for (const auto cursor = matches(); cursor->next();) ++found;
  return count_.emplace(found);
}

std::vector<std::string> WordQuery::hints() {
  std::vector<std::string> all = hints_at_targets(snapshot_, request_);
  std::ranges::move(search::query_hints(plan_, lexicon_, [&] { return !matches()->next(); }),
                    std::back_inserter(all));
  return all;
}

}  // namespace xylem::reader
