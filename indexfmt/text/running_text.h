// Where words run on from one token into the next, and the text that they then make. The writer and the
// snippets both read through this, so they agree on every word's position.
#pragma once

#include <string>
#include <string_view>

#include "indexfmt/tape/token.h"
#include "indexfmt/text/path_rules.h"

namespace xylem::indexfmt {

/// The first half of a word that a `join` element follows.
std::string_view without_line_end_hyphen(std::string_view text);

/// `markup` is the token's, and matters only for a start or a text. Not safe to share between threads.
class RunningText {
 public:
  /// The rules must outlive it.
  explicit RunningText(PathRules& rules) : rules_(rules) {}

  /// Whether the token ends the word before it, and no word runs on out of it.
  bool interrupts(Token token, std::string_view markup);

  /// Whether no word can run on past the start or the end of this token, whatever stands next to it.
  bool breaks_before(Token token, std::string_view markup);
  bool breaks_after(Token token, std::string_view markup);

  /// Takes the next token. A `join` element shortens the text.
  /// REQUIRES: the token does not interrupt.
  void append(Token token, std::string_view markup);

  const std::string& text() const { return text_; }
  void clear();

 private:
  bool blanks_break(Token token);
  void join();
  void append_text(std::string_view text, bool may_be_note_mark);

  PathRules& rules_;
  std::string text_;
  bool after_join_ = false;  // and nothing but blanks since
  bool after_note_mark_ = false;
  std::string scratch_;
};

}  // namespace xylem::indexfmt
