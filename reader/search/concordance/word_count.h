// A word of a frequency list. Spellings that differ in case or accents are one word.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/word_forms.h"

namespace xylem::reader::search {

/// What the spellings of one word have in common.
inline std::string word_key(indexfmt::WordForms& forms, std::string_view spelling) {
  if (spelling.ends_with(indexfmt::kWordStart)) spelling.remove_suffix(1);
  return forms.unaccented(spelling);
}

/// Finds the commonest way in which a word is written, among the first few ways that it meets.
class WrittenForm {
 public:
  void add(std::string_view written) {
    const auto known = std::ranges::find(ways_, written, &Way::text);
    if (known != ways_.end()) {
      ++known->uses;
    } else if (ways_.size() < kMostWays) {
      ways_.push_back({std::string(written), 1});
    }
  }

  std::string text() const {
    return ways_.empty() ? "" : std::ranges::max_element(ways_, {}, &Way::uses)->text;
  }

 private:
  static constexpr size_t kMostWays = 8;

  struct Way {
    std::string text;
    uint64_t uses;
  };

  std::vector<Way> ways_;
};

struct WordCount {
  std::string key;
  uint64_t count = 0;
  uint64_t documents = 0;
  double score = 0;     ///< what it is ranked by
  std::string written;  ///< empty until some text was read

  bool beats(const WordCount& other) const {
    return score != other.score ? score > other.score : key < other.key;
  }
};

}  // namespace xylem::reader::search
