// What the questions about words share: a query's matches within the request's elements, and advice on them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "reader/questions/request.h"
#include "reader/search/concordance/match_cursor.h"
#include "xylem/index.h"

namespace xylem::reader {

/// On the request's `in`.
std::vector<std::string> hints_at_targets(const Snapshot& snapshot, const Request& request);

class WordQuery {
 public:
  /// `request` must outlive it.
  WordQuery(Snapshot snapshot, std::string_view words, const Request& request);
  WordQuery(const WordQuery&) = delete;

  search::Lexicon& lexicon() { return lexicon_; }
  std::span<const search::Targets> targets() const { return targets_; }

  /// A new cursor, which must not outlive the query.
  std::unique_ptr<search::MatchCursor> matches();

  uint64_t count();
  std::vector<std::string> hints();

 private:
  Snapshot snapshot_;
  const Request& request_;
  search::Lexicon lexicon_;
  search::SearchPlan plan_;
  std::vector<search::Targets> targets_;
  std::optional<uint64_t> count_;
};

}  // namespace xylem::reader
