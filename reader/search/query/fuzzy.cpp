#include "reader/search/query/fuzzy.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace xylem::reader::search {
namespace {

/// Takes the first character off `text`, which is not empty.
std::string_view take_character(std::string_view& text) {
  size_t size = 1;
  while (size < text.size() && (text[size] & 0xC0) == 0x80) ++size;
  const std::string_view first = text.substr(0, size);
  text.remove_prefix(size);
  return first;
}

/// The table of edit distances between the prefixes of one word and those of another.
class EditTable {
 public:
  EditTable(std::string_view word, uint32_t most_edits) : most_edits_(most_edits) {
    while (!word.empty()) word_.push_back(take_character(word));
    earlier_ = last_ = row_ = std::vector<uint32_t>(word_.size() + 1);
  }

  /// The size of the shortest prefix of `other` that no near word has; 0 if there is none, and then
  /// `distance` is set.
  size_t hopeless_prefix(std::string_view other) {
    std::iota(row_.begin(), row_.end(), 0);
    std::string_view previous;
    for (std::string_view rest = other; !rest.empty();) {
      const std::string_view character = take_character(rest);
      add_row(previous, character);
      if (std::ranges::min(row_) > most_edits_) return other.size() - rest.size();
      previous = character;
    }
    return 0;
  }

  uint32_t distance() const { return row_.back(); }

 private:
  void add_row(std::string_view previous, std::string_view character) {
    earlier_.swap(last_);
    last_.swap(row_);
    row_[0] = last_[0] + 1;
    for (size_t i = 1; i < row_.size(); ++i) {
      row_[i] =
          std::min({last_[i] + 1, row_[i - 1] + 1, last_[i - 1] + (word_[i - 1] == character ? 0U : 1U)});
      const bool swapped = i > 1 && word_[i - 1] == previous && word_[i - 2] == character;
      if (swapped) row_[i] = std::min(row_[i], earlier_[i - 2] + 1);
    }
  }

  std::vector<std::string_view> word_;
  uint32_t most_edits_;
  std::vector<uint32_t> earlier_;
  std::vector<uint32_t> last_;
  std::vector<uint32_t> row_;
};

}  // namespace

void add_near_words(Corpus& corpus, const Vocabulary& vocabulary, std::string_view word, uint32_t most_edits,
                    NearWords& found) {
  EditTable table(word, most_edits);
  MergedCursor keys = corpus.dictionaries().cursor(Dictionary::words);
  for (const KeyKind kind : vocabulary.kinds()) {
    const std::string all = make_key(kind);
    for (keys.seek(all); keys.within(all); corpus.poll()) {
      const std::string_view other = keys.key().substr(all.size());
      if (const size_t hopeless = table.hopeless_prefix(other)) {
        keys.seek(prefix_range(keys.key().substr(0, all.size() + hopeless)).end);
        continue;
      }
      if (table.distance() <= most_edits) found.emplace(other, table.distance());
      keys.next();
    }
  }
}

}  // namespace xylem::reader::search
