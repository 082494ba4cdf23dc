#include "indexfmt/text/running_text.h"

#include <cassert>
#include <utility>

#include "indexfmt/text/markup.h"
#include "indexfmt/text/note_marks.h"

namespace xylem::indexfmt {
namespace {

/// What printers and scribes put where a line parts a word.
constexpr std::string_view kLineEndHyphens[] = {"-", "\u2010", "\u2011", "\u00AC", "\u2E17", "\u2E40"};

}  // namespace

std::string_view without_line_end_hyphen(std::string_view text) {
  for (const std::string_view hyphen : kLineEndHyphens) {
    if (text.ends_with(hyphen)) return text.substr(0, text.size() - hyphen.size());
  }
  return text;
}

bool RunningText::interrupts(Token token, std::string_view markup) {
  if (!rules_.lets_words_run_on()) return true;
  const PathTraits traits = rules_[token.path];
  if (traits.is_absent) return false;
  if (!token.is_tag())
    return traits.skip || traits.is_html || (token.kind != TokenKind::text && token.kind != TokenKind::gap);
  // An end tag has no attributes, so the start tag alone decides.
  const bool joins = traits.may_join && (token.kind == TokenKind::end || rules_.joins(token.path, markup));
  return !traits.is_inline && !joins;
}

/// Not where a `join` element may take them away.
bool RunningText::blanks_break(Token token) {
  return token.kind == TokenKind::text && !rules_.has_joins() && !rules_[token.path].is_absent;
}

bool RunningText::breaks_before(Token token, std::string_view markup) {
  return (blanks_break(token) && !markup.empty() && is_xml_space(markup.front())) ||
         interrupts(token, markup);
}

bool RunningText::breaks_after(Token token, std::string_view markup) {
  return (blanks_break(token) && !markup.empty() && is_xml_space(markup.back())) || interrupts(token, markup);
}

void RunningText::append(Token token, std::string_view markup) {
  assert(!interrupts(token, markup));
  const PathTraits traits = rules_[token.path];
  if (token.kind == TokenKind::text && !traits.is_absent) {
    append_text(decode_text(markup, scratch_), traits.is_note_mark);
  } else if (token.kind == TokenKind::start && traits.may_join && rules_.joins(token.path, markup)) {
    join();
  }
}

void RunningText::join() {
  if (std::exchange(after_join_, true)) return;
  while (!text_.empty() && is_xml_space(text_.back())) text_.pop_back();
  text_.resize(without_line_end_hyphen(text_).size());
}

void RunningText::append_text(std::string_view text, bool may_be_note_mark) {
  while (after_join_ && !text.empty() && is_xml_space(text.front())) text.remove_prefix(1);
  if (text.empty()) return;
  after_join_ = false;
  const bool is_mark = may_be_note_mark && looks_like_note_mark(text);
  if ((is_mark && note_mark_hides_word(text_, text)) ||
      (after_note_mark_ && !is_mark && begins_with_word(text)))
    text_ += ' ';
  after_note_mark_ = is_mark;
  text_ += text;
}

void RunningText::clear() {
  text_.clear();
  after_join_ = after_note_mark_ = false;
}

}  // namespace xylem::indexfmt
