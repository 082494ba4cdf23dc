#include "reader/search/snippets/element_text.h"

#include <algorithm>

#include "indexfmt/text/html.h"
#include "indexfmt/text/running_text.h"
#include "reader/view/nodes.h"
#include "reader/view/plain_text.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// How far past its last word an element is read, for the punctuation that ends it.
constexpr TokenIndex kMostTrailingTokens = 16;

constexpr uint64_t kNearWords = 256;
constexpr uint64_t kMostWordsAhead = 8192;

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
  void end_word() { word_ended_ = needs_blank_ = true; }

  /// Ends a word in running text. The blank that this takes is a seam, which is there only for splitting.
  void end_word_unseen() { word_ended_ = true; }

  void begin_block() {
    append_space();
    block_starts_.push_back(text_.size());
  }

  void append(std::string_view piece) {
    if (piece.empty()) return;
    // Punctuation ends a word by itself, and looks wrong beside a blank.
    if (word_ended_ && !text_.empty() && text_.back() != '(' && text_.back() != '[' &&
        std::string_view(".,;:!?)]").find(piece.front()) == std::string_view::npos) {
      if (!needs_blank_ && text_.back() != ' ' && !is_xml_space(piece.front()))
        seams_.push_back(text_.size());
      append_space();
    }
    word_ended_ = needs_blank_ = false;
    if (is_xml_space(piece.front())) append_space();
    append_collapsed(piece, text_);
    if (is_xml_space(piece.back())) append_space();
  }

  /// Offsets in the text, in order.
  const std::vector<size_t>& block_starts() const { return block_starts_; }
  const std::vector<size_t>& seams() const { return seams_; }
  std::string& text() { return text_; }

 private:
  void append_space() {
    if (!text_.ends_with(' ')) text_ += ' ';
  }

  std::string text_;
  std::vector<size_t> block_starts_;
  std::vector<size_t> seams_;
  bool word_ended_ = false;
  bool needs_blank_ = false;
};

/// Takes the blanks at the offsets `seams` out of the text.
void close_seams(const std::vector<size_t>& seams, Passage& passage) {
  if (seams.empty()) return;
  const auto closed = [&](size_t offset) {
    return offset - static_cast<size_t>(std::ranges::lower_bound(seams, offset) - seams.begin());
  };
  size_t closed_before = 0;
  for (Passage::Word& word : passage.words) {
    const size_t shift = word.begin - closed(word.begin);
    word.after_seam = std::exchange(closed_before, shift) != shift;
    word.begin -= shift;
    word.end = closed(word.end);
  }
  passage.lead = closed(passage.lead);
  std::string text;
  size_t from = 0;
  for (const size_t seam : seams) {
    if (seam >= passage.text.size()) break;
    text.append(passage.text, from, seam - from);
    from = seam + 1;
  }
  passage.text = text.append(passage.text, from);
}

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
    bool after_element = false;  // and nothing but blanks since
    for (TokenIndex i = begin; i < end; ++i) {
      const Token token = view_.token(i);
      const PathTraits traits = rules_[token.path];
      if (const std::string_view markup = markup_of(i); !running_.interrupts(token, markup)) {
        running_.append(token, markup);
      } else {
        after_element =
            token.kind == TokenKind::end || (after_element && trim_space(running_.text()).empty());
        out.append(running_.text());
        running_.clear();
        is_in_running_text(i) ? out.end_word_unseen() : out.end_word();
        if (token.kind == TokenKind::start && std::exchange(after_element, false)) out.begin_block();
        if (token.kind == TokenKind::text && !traits.skip) {
          const std::string_view text = decode_text(markup, scratch_);
          after_element = after_element && trim_space(text).empty();
          out.append(traits.is_html ? html_text(text, html_scratch_) : text);
          is_in_running_text(i) ? out.end_word_unseen() : out.end_word();
        }
      }
      if (traits.skip) i = view_.last_of(i);
    }
    out.append(running_.text());
  }

 private:
  /// Whether the text reads on across a token. Where the inline elements are listed, all others part it.
  /// Elsewhere only empty elements do, such as a line break, and one that directly follows another.
  bool is_in_running_text(TokenIndex i) {
    const Token token = view_.token(i);
    const PathTraits traits = rules_[token.path];
    if (traits.skip || traits.is_html || !view_.corpus().store().settings().text.inline_elements.empty())
      return false;
    return token.kind != TokenKind::start ||
           (view_.token(i - 1).kind != TokenKind::end && view_.token(i + 1).kind != TokenKind::end);
  }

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

/// Reads the tokens that hold `range`, and gives the position of the first word that it has read.
uint64_t read_text(DocumentView& view, Profile& profile, const Element& scope, WordRange range, Joiner& out) {
  TextReader reader(view, profile);
  const TokenIndex first = reader.word_start(view.token_holding(range.lane, range.begin));
  TokenIndex end = reader.word_end(view.token_holding(range.lane, range.end - 1) + 1);
  if (view.offset(range.lane, end) == scope.end[range.lane])
    end = std::max(end, std::min(scope.end.tokens(), end + kMostTrailingTokens));
  reader.read(first, end, out);
  return view.offset(range.lane, first);
}

uint64_t read_attributes(DocumentView& view, Profile& profile, WordRange range, Joiner& out) {
  const uint64_t first = view.offset(range.lane, view.token_holding(range.lane, range.begin));
  for (uint64_t position = range.begin; position < range.end;) {
    const TokenIndex element = view.token_holding(range.lane, position);
    bool is_first = true;
    for_each_text_attribute(view, profile, element, [&](PathId, std::string_view value) {
      // The same attribute of the next element may go on with the sentence, as in scanned pages.
      std::exchange(is_first, false) ? out.end_word() : out.begin_block();
      out.append(value);
    });
    position = view.offset(range.lane, element + 1);
  }
  return first;
}

}  // namespace

Passage read_passage(DocumentView& view, Profile& profile, const Element& scope, WordRange range,
                     Reach reach) {
  if (range.begin >= range.end) return {.first = range.begin};
  range = range.widened(1, scope);
  Joiner joiner;
  uint64_t position = range.lane == Lane::words ? read_text(view, profile, scope, range, joiner)
                                                : read_attributes(view, profile, range, joiner);
  Passage passage{std::move(joiner.text()), range.begin};
  passage.words.reserve(range.end - range.begin);
  WordSplitter& splitter = profile.splitter;
  auto block = joiner.block_starts().begin();
  for (splitter.reset(passage.text); splitter.next(); ++position) {
    if (position >= range.end && reach == Reach::range) {
      passage.text.resize(std::max(passage.words.empty() ? 0 : passage.words.back().end, splitter.begin()));
      break;
    }
    const auto blocks_before = block;
    while (block != joiner.block_starts().end() && *block <= splitter.begin()) ++block;
    if (position < range.begin) {
      passage.lead = splitter.end();
    } else {
      passage.words.push_back(
          {splitter.begin(), splitter.end(), splitter.unspaced(), block != blocks_before});
    }
  }
  close_seams(joiner.seams(), passage);
  // Another version of Unicode than the writer's may find fewer words.
  while (passage.end() < range.end) passage.words.push_back({passage.text.size(), passage.text.size()});
  return passage;
}

const Passage& PassageReader::read(DocumentView& view, Profile& profile, const Element& scope,
                                   WordRange range) {
  const auto source = std::tuple(&view.corpus(), view.serial(), scope.start());
  if (source != std::tie(corpus_, view_serial_, scope_)) passages_ = {};
  std::tie(corpus_, view_serial_, scope_) = source;
  Passage& passage = passages_[range.lane == Lane::words ? 0 : 1];
  const WordRange needed = range.widened(1, scope);
  if (passage.first <= needed.begin && needed.end <= passage.end()) return passage;
  const bool goes_on =
      !passage.words.empty() && needed.begin >= passage.first && needed.begin < passage.end() + kNearWords;
  ahead_ = goes_on ? std::min(2 * ahead_ + kNearWords, kMostWordsAhead) : 0;
  // The context of the next range may begin a little earlier.
  range.begin = range.widened(goes_on ? kNearWords / 8 : 0, scope).begin;
  range.end = range.widened(ahead_, scope).end;
  return passage = read_passage(view, profile, scope, range, Reach::whole_tokens);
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
