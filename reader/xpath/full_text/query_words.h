// The words of a `contains text` query.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/words.h"
#include "reader/xpath/functions/strings.h"
#include "reader/xpath/regex/regex.h"

namespace xylem::reader::xpath {

struct QueryWord {
  std::string text;                      ///< folded; with wildcards, what stands before the first
  std::shared_ptr<const Regex> pattern;  ///< null without wildcards
  bool continues = false;                ///< nothing stood between it and the word before, as in Korean
  std::vector<std::string> stems;        ///< with stemming: of the word as typed, and without its accents
};

/// Throws ErrorCode::syntax for a malformed wildcard.
std::vector<QueryWord> split_query(std::string_view text, bool wildcards, indexfmt::WordSplitter& splitter);

}  // namespace xylem::reader::xpath
