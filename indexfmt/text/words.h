// Splits text into words: runs of letters, marks and digits after folding, and single characters of scripts
// that are written without spaces.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/text/folding.h"

namespace xylem::indexfmt {

/// A longer word is cut, and ends in `#` and a hash of the whole.
inline constexpr size_t kMaxWordBytes = 255;

/// Not safe to share between threads. Keep it for many texts: it learns the characters that it meets.
class WordSplitter {
 public:
  explicit WordSplitter(bool keep_accents);

  /// `text` must stay alive while its words are read.
  void reset(std::string_view text) {
    text_ = text;
    at_ = 0;
    pending_ = {};
  }

  bool next();

  /// Folded, and valid until the next call. At least 16 bytes can be read from its start.
  std::string_view word() const { return {buffer_.data(), size_}; }

  /// The bytes of the text that the word came from.
  size_t begin() const { return begin_; }
  size_t end() const { return end_; }

  /// Whether the word is one character of an unspaced script.
  bool unspaced() const { return unspaced_; }

  std::vector<std::string> split(std::string_view text);

 private:
  bool next_plain_word();
  bool take_pending();
  bool take_ascii();
  void append(const char* bytes, size_t size);
  bool finish_word();

  Folder folder_;
  std::string_view text_;
  size_t at_ = 0;
  std::span<const FoldedChar> pending_;  // what is left of the cluster that ends at at_
  size_t cluster_begin_ = 0;

  std::string buffer_;
  size_t size_ = 0;
  size_t begin_ = 0;
  size_t end_ = 0;
  bool unspaced_ = false;
};

}  // namespace xylem::indexfmt
