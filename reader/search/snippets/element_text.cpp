#include "reader/search/snippets/element_text.h"

#include "reader/view/nodes.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr std::string_view kOpening = "([\"'";
constexpr std::string_view kClosing = ".,;:!?)]\"'";

/// Calls `visit(path, value)` for the text attributes of an element, in the order of their words.
template <class Visit>
void for_each_text_attribute(DocumentView& view, Profile& profile, TokenIndex element, Visit visit) {
  const PathSummary& summary = view.corpus().summary();
  const PathId parent = view.token(element).path;
  std::string scratch;
  for_each_attribute(view, element, [&](NodeRef, std::string_view name, std::string_view raw_value) {
    summary.for_each_child(parent, [&](PathId path) {
      if (profile.rules[path].is_text && summary.type(path).is_attribute && summary.name(path) == name) {
        visit(path, decode_attribute(raw_value, scratch));
      }
    });
    return true;
  });
}

/// Joins pieces of text so that the result splits into the same words as they did.
class Joiner {
 public:
  void end_word() { word_ended_ = true; }

  void append(std::string_view piece) {
    if (piece.empty()) return;
    // Punctuation ends a word by itself, and looks wrong beside a blank.
    if (word_ended_ && !text_.empty() && text_.back() != '(' && text_.back() != '[' &&
        std::string_view(".,;:!?)]").find(piece.front()) == std::string_view::npos) {
      append_space();
    }
    word_ended_ = false;
    for (const char c : piece) {
      if (is_xml_space(c)) {
        append_space();
      } else {
        text_ += c;
      }
    }
  }

  const std::string& text() const { return text_; }

 private:
  void append_space() {
    if (!text_.ends_with(' ')) text_ += ' ';
  }

  std::string text_;
  bool word_ended_ = false;
};

class TextReader {
 public:
  TextReader(DocumentView& view, Profile& profile) : view_(view), profile_(profile) {}

  /// From `token`, goes back or on to the first place between two tokens that is not inside a word.
  TokenIndex word_start(TokenIndex token) {
    while (!ends_word(token - 1) && !space_at(token, true) && !space_at(token - 1, false)) --token;
    return token;
  }
  TokenIndex word_end(TokenIndex token) {
    while (!ends_word(token) && !space_at(token - 1, false) && !space_at(token, true)) ++token;
    return token;
  }

  void read(TokenIndex begin, TokenIndex end, Joiner& out) {
    for (TokenIndex i = begin; i < end; ++i) {
      const Token token = view_.token(i);
      if (ends_word(i)) out.end_word();
      if (profile_.rules[token.path].skip) {
        i = view_.last_of(i);
      } else if (token.kind == TokenKind::text) {
        out.append(decode_text(view_.markup(i), scratch_));
      }
    }
  }

 private:
  bool ends_word(TokenIndex i) {
    const Token token = view_.token(i);
    if (token.is_tag()) return !profile_.rules[token.path].is_inline;
    return token.kind == TokenKind::comment || token.kind == TokenKind::instruction;
  }

  bool space_at(TokenIndex i, bool front) {
    if (view_.token(i).kind != TokenKind::text) return false;
    const std::string_view markup = view_.markup(i);
    return !markup.empty() && is_xml_space(front ? markup.front() : markup.back());
  }

  DocumentView& view_;
  Profile& profile_;
  std::string scratch_;
};

/// Cuts `count` words, with the punctuation that clings to them, out of `text`.
Passage cut(std::string_view text, WordSplitter& splitter, uint64_t passed_over, uint64_t count) {
  Passage passage;
  for (splitter.reset(text); passage.words.size() < count && splitter.next();) {
    if (passed_over > 0) {
      --passed_over;
    } else {
      passage.words.push_back({splitter.begin(), splitter.end()});
    }
  }
  if (passage.words.empty()) return passage;
  const size_t begin = text.substr(0, passage.words.front().begin).find_last_not_of(kOpening) + 1;
  passage.text = text.substr(begin, text.find_first_not_of(kClosing, passage.words.back().end) - begin);
  for (Passage::Word& word : passage.words) word = {word.begin - begin, word.end - begin};
  return passage;
}

}  // namespace

Passage read_passage(DocumentView& view, Profile& profile, Lane lane, uint64_t begin, uint64_t end) {
  if (begin >= end) return {};
  TokenIndex first = view.token_holding(lane, begin);
  Joiner joiner;
  if (lane == Lane::words) {
    TextReader reader(view, profile);
    first = reader.word_start(first);
    reader.read(first, reader.word_end(view.token_holding(lane, end - 1) + 1), joiner);
  } else {
    for (uint64_t position = begin; position < end;) {
      const TokenIndex element = view.token_holding(lane, position);
      for_each_text_attribute(view, profile, element, [&](PathId, std::string_view value) {
        joiner.end_word();
        joiner.append(value);
      });
      position = view.offset(lane, element + 1);
    }
  }
  return cut(joiner.text(), profile.splitter, begin - view.offset(lane, first), end - begin);
}

PathId attribute_holding(DocumentView& view, Profile& profile, TokenIndex element, uint64_t position) {
  PathId found = view.token(element).path;
  uint64_t next = view.offset(Lane::attribute_words, element);
  for_each_text_attribute(view, profile, element, [&](PathId path, std::string_view value) {
    for (profile.splitter.reset(value); next <= position && profile.splitter.next(); ++next) found = path;
  });
  return found;
}

}  // namespace xylem::reader::search
