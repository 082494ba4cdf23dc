// Words as a reader counts them. These are the index's own, except in an index with the language Korean: that
// has a position for each syllable, while Korean is written with blanks, so a word is a run of positions.
#pragma once

#include <functional>

#include "reader/search/snippets/element_text.h"

namespace xylem::reader::search {

class WrittenWords {
 public:
  explicit WrittenWords(const indexfmt::TextSettings& settings)
      : has_runs_(settings.language == indexfmt::kKorean) {}

  /// Whether the dictionary lists these words.
  bool are_listed() const { return !has_runs_; }

  /// With the rest of the words that `range` begins and ends in, and so many more on each side, inside
  /// `scope`.
  WordRange widened(DocumentView& view, Profile& profile, const Element& scope, WordRange range,
                    uint64_t words);

  /// The result is valid until the next call of any kind.
  const Passage& read(DocumentView& view, Profile& profile, const Element& scope, WordRange range) {
    return reader_.read(view, profile, scope, range);
  }

  /// Calls `visit(key, as_written)` for each word of `range`.
  void for_each(DocumentView& view, Profile& profile, const Element& scope, WordRange range,
                const std::function<void(const std::string& key, std::string_view written)>& visit);

 private:
  /// Whether a position goes on with the word before it. REQUIRES: the passage has both.
  bool goes_on(const Passage& passage, uint64_t position) const {
    return has_runs_ && passage[position].unspaced && passage[position - 1].unspaced &&
           passage.gap_before(position).empty() && !passage[position].after_seam;
  }

  bool has_runs_;
  PassageReader reader_;
};

}  // namespace xylem::reader::search
