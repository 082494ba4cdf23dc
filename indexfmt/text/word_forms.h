// The three forms of a word.
//
//   spelling   información    c#    what WordSplitter gives, and what has a list of positions
//   plain      informacion    c     what a query has to type at least
//   term       inform         c#    what statistics are kept for: the stem, or else the spelling
//
// Both of the others follow from the spelling alone, so no statistic depends on what else an index holds. The
// dictionary leads back from each to its spellings.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "indexfmt/text/stemmer.h"
#include "indexfmt/text/words.h"

namespace xylem::indexfmt {

/// Not safe to share between threads.
class WordForms {
 public:
  explicit WordForms(const TextSettings& settings) : WordForms(settings, settings.language) {}

  /// With the stems of another language than the index's.
  WordForms(const TextSettings& settings, std::string_view language);

  bool stems() const { return stemmer_.has_value(); }

  std::string plain(std::string_view spelling) { return unaccented(without_suffix(spelling)); }
  bool is_plain(std::string_view spelling);

  /// The plain form, but with the suffix.
  std::string unaccented(std::string_view spelling);

  std::string term(std::string_view spelling);

  /// Whether a word of a query asks for a spelling: accents never count, and a suffix only if it was typed.
  bool asks_for(std::string_view typed, std::string_view spelling);

 private:
  bool may_have_accents(std::string_view spelling) const;

  std::optional<Stemmer> stemmer_;
  std::optional<Folder> plain_folder_;  // if spellings have accents that plain forms lack
};

}  // namespace xylem::indexfmt
