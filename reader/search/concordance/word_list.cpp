#include "reader/search/concordance/word_list.h"

#include <algorithm>
#include <cmath>

#include "reader/search/concordance/dictionary_words.h"
#include "reader/search/concordance/text_words.h"

namespace xylem::reader::search {
namespace {

/// Keeps the best of the words that it is offered.
class BestWords {
 public:
  explicit BestWords(uint64_t room) : room_(room) {}

  bool admits(const WordCount& word) const {
    return heap_.size() < room_ || (room_ > 0 && word.beats(heap_.front()));
  }

  void offer(WordCount word) {
    if (!admits(word)) return;
    if (heap_.size() == room_) {
      std::ranges::pop_heap(heap_, &WordCount::beats);
      heap_.pop_back();
    }
    heap_.push_back(std::move(word));
    std::ranges::push_heap(heap_, &WordCount::beats);
  }

  std::vector<WordCount> sorted() && {
    std::ranges::sort_heap(heap_, &WordCount::beats);
    return std::move(heap_);
  }

 private:
  uint64_t room_;
  std::vector<WordCount> heap_;
};

std::vector<WordCount> commonest_listed_words(const WordChoice& choice) {
  BestWords best(choice.wanted);
  std::optional<WordCount> last_counted;
  // One pass over the dictionary is enough, unless most of the words with the highest bounds were deleted.
  for (uint64_t batch = 2 * std::min<uint64_t>(choice.wanted, UINT32_MAX) + 1;; batch *= 8) {
    BestWords highest(batch);
    for_each_listed_word(choice.lexicon, choice.prefix, [&](const std::string& key, uint64_t most) {
      WordCount bound{.key = key, .score = static_cast<double>(most)};
      if (!last_counted || last_counted->beats(bound)) highest.offer(std::move(bound));
    });
    const std::vector<WordCount> bounds = std::move(highest).sorted();
    for (const WordCount& bound : bounds) {
      if (!best.admits(bound)) return std::move(best).sorted();
      WordCount word = count_listed_word(choice.lexicon, bound.key);
      word.score = static_cast<double>(word.count);
      if (word.count > 0) best.offer(std::move(word));
    }
    if (bounds.size() < batch) return std::move(best).sorted();
    last_counted = bounds.back();
  }
}

uint64_t count_listed_words(Lexicon& lexicon, const std::string& prefix) {
  uint64_t words = 0;
  for_each_listed_word(lexicon, prefix, [&](const std::string& key, uint64_t) {
    words += count_listed_word(lexicon, key).count > 0 ? 1 : 0;
  });
  return words;
}

/// Rychlý's measure. It is 14 for words that always come together, and falls by 1 as that halves.
double log_dice(uint64_t together, uint64_t first, uint64_t second) {
  return 14 + std::log2(2 * static_cast<double>(together) / static_cast<double>(first + second));
}

}  // namespace

WordList commonest_words(const WordChoice& choice) {
  if (choice.targets.empty()) {
    return {commonest_listed_words(choice), [&lexicon = choice.lexicon, prefix = choice.prefix] {
              return count_listed_words(lexicon, prefix);
            }};
  }
  TextWords text(choice.lexicon, choice.prefix);
  text.add(choice.targets);
  std::vector<WordCount> words = std::move(text).take();
  BestWords best(choice.wanted);
  for (WordCount& word : words) best.offer(std::move(word));
  return {std::move(best).sorted(), [total = words.size()] { return total; }};
}

WordList collocates(const WordChoice& choice, MatchCursor& matches, uint64_t window) {
  TextWords near(choice.lexicon, choice.prefix);
  uint64_t match_count = 0;
  for (; matches.next(); ++match_count) near.add_around(matches, window);
  TextWords everywhere(choice.lexicon, choice.prefix);
  if (match_count > 0) everywhere.add(choice.targets);

  std::vector<WordCount> words = std::move(near).take();
  for (WordCount& word : words) word.score = log_dice(word.count, match_count, 1);
  std::ranges::sort(words, &WordCount::beats);
  BestWords best(choice.wanted);
  for (WordCount& word : words) {
    if (!best.admits(word)) break;
    const uint64_t uses = choice.targets.empty() ? count_listed_word(choice.lexicon, word.key).count
                                                 : everywhere.count_of(word.key);
    word.score = log_dice(word.count, match_count, std::max<uint64_t>(uses, 1));
    best.offer(std::move(word));
  }
  return {std::move(best).sorted(), [total = words.size()] { return total; }};
}

}  // namespace xylem::reader::search
