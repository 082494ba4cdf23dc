#include "reader/matching/edit_distance.h"

#include <algorithm>
#include <numeric>

#include "indexfmt/text/utf8.h"

namespace xylem::reader {

EditTable::EditTable(std::string_view word) {
  for (size_t at = 0; at < word.size();) word_.push_back(indexfmt::next_character(word, at));
  earlier_ = last_ = row_ = std::vector<uint32_t>(word_.size() + 1);
}

size_t EditTable::hopeless_prefix(std::string_view other, uint32_t most_edits) {
  std::iota(row_.begin(), row_.end(), 0);
  int32_t previous = INT32_MAX;
  for (size_t at = 0; at < other.size();) {
    const int32_t character = indexfmt::next_character(other, at);
    add_row(previous, character);
    if (std::ranges::min(row_) > most_edits) return at;
    previous = character;
  }
  return 0;
}

void EditTable::add_row(int32_t previous, int32_t character) {
  earlier_.swap(last_);
  last_.swap(row_);
  row_[0] = last_[0] + 1;
  for (size_t i = 1; i < row_.size(); ++i) {
    row_[i] = std::min({last_[i] + 1, row_[i - 1] + 1, last_[i - 1] + (word_[i - 1] == character ? 0U : 1U)});
    const bool swapped = i > 1 && word_[i - 1] == previous && word_[i - 2] == character;
    if (swapped) row_[i] = std::min(row_[i], earlier_[i - 2] + 1);
  }
}

size_t edit_distance(std::string_view a, std::string_view b) {
  EditTable table(a);
  table.hopeless_prefix(b, UINT32_MAX);
  return table.distance();
}

}  // namespace xylem::reader
