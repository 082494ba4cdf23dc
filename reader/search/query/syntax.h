// The syntax of a search, which is Lucene's. Parsing needs no index: what a word is, and whether a field
// exists, is decided later (search_plan.h).
//
//   query  := (("AND" | "OR")? ("+" | "-" | "NOT")? (field ":")? body ("^" number)?)*
//   body   := text | text "*" | text "~" number? | '"' text '"' ("~" number)? | "(" query ")" | range
//   range  := ("[" | "{") bound "TO" bound ("]" | "}") | ("<" | "<=" | ">" | ">=") bound
//
// A range stands only in a field.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "reader/search/query/value_range.h"
#include "xylem/search.h"

namespace xylem::reader::search {

inline constexpr uint32_t kMaxEdits = 2;

/// What a wildcard becomes in a clause's text. It is a letter that no folding changes, so it stays in its
/// word.
inline constexpr std::string_view kAnyCharacter = "\u0294";

enum class Occur : uint8_t { optional, required, excluded };

struct Clause {
  enum class Kind : uint8_t { group, words, prefix, fuzzy, phrase, range };

  Kind kind = Kind::group;
  Occur occur = Occur::optional;
  std::string field;
  std::string text;       ///< as typed, less the escapes
  uint32_t distance = 0;  ///< the edits of a fuzzy word, or the slop of a phrase
  double boost = 1;
  std::vector<Clause> clauses;
  bool has_wildcards = false;
  ValueRange range;
};

/// Gives a group. Throws ErrorCode::syntax, with a caret under the place.
Clause parse_search(std::string_view query, const SearchOptions& options = {});

}  // namespace xylem::reader::search
