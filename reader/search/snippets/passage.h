// Some text of a document, with the place of each word in it.
#pragma once

#include <cassert>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/words.h"

namespace xylem::reader::search {

/// Its white space is collapsed, and it has nothing of `skip` elements. Words are known by their positions in
/// a lane of the document.
struct Passage {
  struct Word {
    size_t begin;
    size_t end;
    bool unspaced = false;
    bool begins_block = false;  ///< it is the first of an element that directly follows another
    bool after_seam = false;    ///< a tag parts it from the word before, where the text has no blank
  };

  std::string text;
  uint64_t first = 0;  ///< the position of the first word
  std::vector<Word> words;
  size_t lead = 0;  ///< the text up to here has earlier words

  uint64_t end() const { return first + words.size(); }
  const Word& operator[](uint64_t position) const {
    assert(position >= first && position < end());
    return words[position - first];
  }

  /// Where a word begins or ends, with the punctuation that clings to it.
  size_t outer_begin(uint64_t position) const;
  size_t outer_end(uint64_t position) const;

  /// Empty unless begin < end.
  std::string_view bytes(size_t begin, size_t end) const {
    return begin < end ? std::string_view(text).substr(begin, end - begin) : std::string_view();
  }

  /// What stands between a word and the one before it. REQUIRES: the passage has both.
  std::string_view gap_before(uint64_t position) const {
    return bytes((*this)[position - 1].end, (*this)[position].begin);
  }

  /// Calls `visit(spelling)` for the words in [from, to). `splitter` has the index's rules.
  template <class Visit>
  void for_each_word(uint64_t from, uint64_t to, indexfmt::WordSplitter& splitter, Visit visit) const {
    for (uint64_t next = from + 1; next <= to; ++next) {
      if (next < to && !(*this)[next].after_seam) continue;
      split_stretch(from, next, splitter, visit);
      from = next;
    }
  }

 private:
  /// REQUIRES: there is no seam between the words.
  template <class Visit>
  void split_stretch(uint64_t from, uint64_t to, indexfmt::WordSplitter& splitter, Visit& visit) const {
    // One character, such as a fraction, may fold to several words.
    uint64_t position = from;
    while (position > first && (*this)[position - 1].end > (*this)[position].begin) --position;
    const std::string_view part = bytes((*this)[position].begin, (*this)[to - 1].end);
    for (splitter.reset(part); position < to && splitter.next(); ++position) {
      if (position >= from) visit(splitter.word());
    }
  }
};

}  // namespace xylem::reader::search
