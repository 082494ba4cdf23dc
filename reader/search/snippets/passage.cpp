#include "reader/search/snippets/passage.h"

#include <algorithm>

namespace xylem::reader::search {

size_t Passage::outer_begin(uint64_t position) const {
  const size_t begin = (*this)[position].begin;
  const std::string_view gap = position == first ? bytes(lead, begin) : gap_before(position);
  const size_t blank = gap.rfind(' ');
  if (blank != std::string_view::npos) return begin - (gap.size() - blank - 1);
  return position == first && lead == 0 ? 0 : begin;
}

size_t Passage::outer_end(uint64_t position) const {
  const Word& word = (*this)[position];
  const bool is_last = position + 1 == end();
  const std::string_view gap = is_last ? bytes(word.end, text.size()) : gap_before(position + 1);
  const size_t blank = gap.find(' ');
  // A hyphen or an apostrophe between two words belongs to neither.
  if (blank == std::string_view::npos && !is_last && !word.unspaced) return word.end;
  return word.end + std::min(blank, gap.size());
}

}  // namespace xylem::reader::search
