// The syntax of a search, which is Lucene's. Parsing needs no index: what a word is, and whether a field
// exists, is decided later (plan.h).
//
//   query  := (("AND" | "OR")? ("+" | "-" | "NOT")? (field ":")? body ("^" number)?)*
//   body   := text | text "*" | text "~" number? | '"' text '"' ("~" number)? | "(" query ")"
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "xylem/query.h"

namespace xylem::reader::search {

inline constexpr uint32_t kMaxEdits = 2;

enum class Occur : uint8_t { optional, required, excluded };

struct Clause {
  enum class Kind : uint8_t { group, words, prefix, fuzzy, phrase };

  Kind kind = Kind::group;
  Occur occur = Occur::optional;
  std::string field;
  std::string text;       ///< as typed, less the escapes
  uint32_t distance = 0;  ///< the edits of a fuzzy word, or the slop of a phrase
  double boost = 1;
  std::vector<Clause> clauses;
};

/// Gives a group. Throws ErrorCode::syntax, with a caret under the place.
Clause parse_search(std::string_view query, const QueryOptions& options = {});

}  // namespace xylem::reader::search
