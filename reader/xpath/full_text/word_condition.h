// The logic of `contains text`, over any sequence of words in which phrases can be found.
#pragma once

#include <optional>
#include <vector>

#include "reader/xpath/evaluation/function_ref.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// Conditions on positions may join this many phrases.
inline constexpr size_t kMaxPlacedPhrases = 256;

/// A Selection in which each Kind::words is a single phrase.
struct WordCondition {
  Selection::Kind kind = Selection::Kind::words;
  std::vector<WordCondition> operands;
  Selection::Filter filter;
  std::optional<CountRange> occurs;
  size_t phrase = 0;
  uint64_t length = 0;  ///< of the phrase, in words
};

/// Where a phrase first stands wholly within [begin, end), or UINT64_MAX.
using FindPhrase = FunctionRef<uint64_t(size_t phrase, uint64_t begin, uint64_t end)>;

/// Whether the words from `begin` to `end` meet the condition.
bool holds(const WordCondition& condition, uint64_t begin, uint64_t end, FindPhrase find);

}  // namespace xylem::reader::xpath
