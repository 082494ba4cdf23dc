// Splits text into words: runs of letters, marks and digits after folding, and single characters of scripts
// that are written without spaces.
//
// A word comes out as its spelling, which is what the dictionary lists. That may hold more than a query has
// to type: the accents that a stemmer needs, and a suffix. word_forms.h leads from it to the plain form and
// the stem.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/settings.h"
#include "indexfmt/text/folding.h"

namespace xylem::indexfmt {

/// A longer word is cut, and ends in `#` and a hash of the whole.
inline constexpr size_t kMaxWordBytes = 255;

/// The suffix of a Hangul syllable that begins a word. The other suffixes are those of `c#` and `c++`.
inline constexpr char kWordStart = '^';

constexpr std::string_view without_suffix(std::string_view word) {
  while (word.ends_with('#') || word.ends_with('+') || word.ends_with(kWordStart)) word.remove_suffix(1);
  return word;
}

struct WordRules {
  Diacritics diacritics = Diacritics::dropped;
  bool symbols = false;      ///< `#` after a single letter, and `++` after any word, are its suffix
  bool word_starts = false;  ///< kWordStart is given

  /// Those that give an index's spellings.
  static WordRules of(const TextSettings& settings);

  /// Those that give its plain forms.
  static WordRules plain(const TextSettings& settings);
};

/// Not safe to share between threads. Keep it for many texts: it learns the characters that it meets.
class WordSplitter {
 public:
  explicit WordSplitter(WordRules rules);

  /// `text` must stay alive while its words are read.
  void reset(std::string_view text);

  bool next() {
    if (starts_ == 0) return next_beyond_window();
    take_plain_word();
    return true;
  }

  /// Folded, and valid until the next call. At least 16 bytes can be read from its start.
  std::string_view word() const { return {buffer_.data(), size_}; }

  /// The bytes of the text that the word came from.
  size_t begin() const { return begin_; }
  size_t end() const { return end_; }

  /// Whether the word is one character of an unspaced script.
  bool unspaced() const { return unspaced_; }

  std::vector<std::string> split(std::string_view text);

 private:
  static constexpr size_t kPlainWordBytes = 16;

  /// Setting a bit folds the case of an ASCII letter, and leaves a digit alone.
  void take_plain_word() {
    const auto start = static_cast<size_t>(std::countr_zero(starts_));
    size_ = static_cast<size_t>(std::countr_zero(ends_)) - start;
    starts_ &= starts_ - 1;
    ends_ &= ends_ - 1;
    begin_ = window_at_ + start;
    end_ = begin_ + size_;
    std::array<char, kPlainWordBytes> word;
    std::memcpy(word.data(), window_ + start, word.size());
    for (char& c : word) c |= 0x20;
    std::memcpy(buffer_.data(), word.data(), word.size());
  }

  bool next_beyond_window();
  bool find_plain_words();
  bool next_folded_word();
  bool take_pending();
  bool take_ascii();
  char* room_for_character();
  void take_symbol();
  void mark_word_start();
  bool finish_word();

  WordRules rules_;
  Folder folder_;
  std::string_view text_;
  size_t at_ = 0;

  // A window of the text from `window_at_` on, with a bit for each of its bytes.
  static constexpr size_t kWindowBytes = 64;
  const char* window_ = nullptr;
  size_t window_at_ = 0;
  uint64_t starts_ = 0;  // of the plain words that are still to come
  uint64_t ends_ = 0;
  std::array<char, 3 * kWindowBytes> tail_;  // the text's last bytes, then blanks: loads here stay inside it

  std::span<const FoldedChar> pending_;  // what is left of the cluster that ends at at_
  size_t cluster_begin_ = 0;
  size_t after_unspaced_ = 0;  // one more than the end of the last unspaced word; 0 before the first

  std::string buffer_;
  size_t size_ = 0;
  size_t begin_ = 0;
  size_t end_ = 0;
  bool unspaced_ = false;
};

}  // namespace xylem::indexfmt
