#include "reader/search/snippets/element_text.h"

#include "indexfmt/text/html.h"
#include "indexfmt/text/running_text.h"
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
  std::string html_scratch;
  for_each_attribute(view, element, [&](NodeRef, std::string_view name, std::string_view raw_value) {
    summary.for_each_child(parent, [&](PathId path) {
      if (profile.rules[path].is_text && summary.type(path).is_attribute && summary.name(path) == name) {
        const std::string_view value = decode_attribute(raw_value, scratch);
        visit(path, profile.rules[path].is_html ? html_text(value, html_scratch) : value);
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
  TextReader(DocumentView& view, Profile& profile)
      : view_(view), rules_(profile.rules), running_(profile.rules) {}

  /// From `token`, goes back or on to the first place between two tokens that is not inside a word.
  TokenIndex word_start(TokenIndex token) {
    while (!is_break_before(token)) --token;
    return token;
  }
  TokenIndex word_end(TokenIndex token) {
    while (!is_break_before(token)) ++token;
    return token;
  }

  void read(TokenIndex begin, TokenIndex end, Joiner& out) {
    for (TokenIndex i = begin; i < end; ++i) {
      const Token token = view_.token(i);
      const PathTraits traits = rules_[token.path];
      if (const std::string_view markup = markup_of(i); !running_.interrupts(token, markup)) {
        running_.append(token, markup);
      } else {
        out.append(running_.text());
        running_.clear();
        out.end_word();
        if (token.kind == TokenKind::text && !traits.skip) {
          const std::string_view text = decode_text(markup, scratch_);
          out.append(traits.is_html ? html_text(text, html_scratch_) : text);
          out.end_word();
        }
      }
      if (traits.skip) i = view_.last_of(i);
    }
    out.append(running_.text());
  }

 private:
  std::string_view markup_of(TokenIndex i) {
    const Token token = view_.token(i);
    const bool matters = token.kind == TokenKind::text ? !rules_[token.path].skip
                                                       : token.is_element() && rules_[token.path].may_join;
    return matters ? view_.markup(i) : std::string_view();
  }

  /// The tags of the root always break, so neither search leaves the document.
  bool is_break_before(TokenIndex i) {
    return running_.breaks_after(view_.token(i - 1), markup_of(i - 1)) ||
           running_.breaks_before(view_.token(i), markup_of(i));
  }

  DocumentView& view_;
  PathRules& rules_;
  RunningText running_;
  std::string scratch_;
  std::string html_scratch_;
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

PathId attribute_holding(DocumentView& view, Profile& profile, uint64_t position) {
  const TokenIndex element = view.token_holding(Lane::attribute_words, position);
  PathId found = view.token(element).path;
  uint64_t next = view.offset(Lane::attribute_words, element);
  for_each_text_attribute(view, profile, element, [&](PathId path, std::string_view value) {
    for (profile.splitter.reset(value); next <= position && profile.splitter.next(); ++next) found = path;
  });
  return found;
}

}  // namespace xylem::reader::search
