#include "reader/view/plain_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <unordered_map>
#include <utility>

#include "indexfmt/text/html.h"
#include "indexfmt/text/running_text.h"
#include "xylem/error.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Whether no white space in `text` needs to change. It has no branch, so that it is vectorised.
bool is_collapsed(std::string_view text) {
  const auto* bytes = reinterpret_cast<const unsigned char*>(text.data());
  unsigned char untidy = 0;
  for (size_t i = 0; i + 1 < text.size(); ++i) {
    untidy |= static_cast<unsigned char>(bytes[i] < ' ') |
              static_cast<unsigned char>((bytes[i] | bytes[i + 1]) == ' ');
  }
  return untidy == 0;
}

bool is_word_byte(char c) { return (c & 0x80) != 0 || std::isalnum(static_cast<unsigned char>(c)) != 0; }

/// Appends text in parts. A blank is held back until more text follows it.
class Collapser {
 public:
  explicit Collapser(std::string& out) : out_(out), begin_(out.size()) {}

  void blank() { pending_ = Blank::always; }

  /// A blank that is left out beside punctuation.
  void part_words() { pending_ = std::max(pending_, Blank::between_words); }

  /// The next text goes on with the last word.
  void join() {
    if (!std::exchange(is_joining_, true))
      out_.resize(begin_ + without_line_end_hyphen(std::string_view(out_).substr(begin_)).size());
  }

  void append(std::string_view text) {
    const std::string_view inner = trim_space(text);
    if (!text.empty() && is_xml_space(text.front())) blank();
    if (inner.empty()) return;
    if (std::exchange(is_joining_, false)) pending_ = Blank::none;
    if (out_.size() > begin_ && (pending_ == Blank::always ||
                                 (pending_ == Blank::between_words && is_word_byte(inner.front()) &&
                                  std::string_view("([{/-").find(out_.back()) == std::string_view::npos)))
      out_ += ' ';
    pending_ = is_xml_space(text.back()) ? Blank::always : Blank::none;
    if (is_collapsed(inner)) return void(out_.append(inner));
    for (const char c : inner) {
      if (!is_xml_space(c)) {
        out_ += c;
      } else if (out_.back() != ' ') {
        out_ += ' ';
      }
    }
  }

 private:
  enum class Blank { none, between_words, always };

  std::string& out_;
  size_t begin_;
  Blank pending_ = Blank::none;
  bool is_joining_ = false;
};

class PlainWalk {
 public:
  PlainWalk(DocumentView& view, std::string& out, size_t most_bytes)
      : view_(view), rules_(view.corpus().rules()), out_(out), most_bytes_(most_bytes), text_(out) {}

  void append(TokenIndex element) {
    // Whoever asks for a skipped element itself wants its text.
    const bool leaves_out = !rules_[view_.token(element).path].skip;
    constexpr PathId kNone{0};  // the document node, which has no end tag
    PathId just_ended = kNone;
    for (TokenIndex i = element + 1, end = view_.end_of(element); i < end; ++i) {
      const Token token = view_.token(i);
      if (token.kind == TokenKind::text) {
        append_text(i);
        just_ended = kNone;
      } else if (token.kind == TokenKind::end) {
        just_ended = token.path;
      } else if (token.kind == TokenKind::start) {
        const PathTraits traits = rules_[token.path];
        const bool is_left_out = leaves_out && traits.skip;
        if (is_left_out && traits.is_absent) {
          i = view_.end_of(i);
          continue;
        }
        if (traits.may_join && rules_.joins(token.path, view_.markup(i))) text_.join();
        if (just_ended != kNone) part_neighbours(i, rules_[just_ended].is_inline && traits.is_inline);
        // Such as a line break.
        if (!traits.is_inline && (is_left_out || view_.token(i + 1).kind == TokenKind::end))
          text_.part_words();
        just_ended = kNone;
        if (is_left_out) i = view_.end_of(i) - 1;
      }
    }
  }

 private:
  void append_text(TokenIndex text) {
    view_.corpus().check_text_size(out_.size());
    const bool is_html = rules_[view_.token(text).path].is_html;
    const std::string_view decoded = decode_text(view_.markup(text), scratch_);
    text_.append(is_html ? html_text(decoded, html_scratch_) : decoded);
    if (out_.size() <= most_bytes_) return;
    throw Error(ErrorCode::limit, fmt::format("its text is past the limit of {} MB", most_bytes_ >> 20));
  }

  /// `element` starts right where its sibling ends.
  void part_neighbours(TokenIndex element, bool are_inline) {
    if (are_inline) return;
    if (!has_running_text(view_.parent(element))) return text_.blank();
    // Only a list of inline elements tells that these two are none.
    if (!view_.corpus().store().settings().text.inline_elements.empty()) text_.part_words();
  }

  bool has_running_text(TokenIndex parent) {
    const auto [entry, is_new] = running_text_.try_emplace(view_.level(parent), parent, false);
    auto& [known_for, has_text] = entry->second;
    if (!is_new && known_for == parent) return has_text;
    known_for = parent;
    for (TokenIndex child = view_.first_child(parent); child != kNoToken; child = view_.next_sibling(child)) {
      if (view_.token(child).kind == TokenKind::text &&
          !trim_space(decode_text(view_.markup(child), scratch_)).empty())
        return has_text = true;
    }
    return has_text = false;
  }

  DocumentView& view_;
  PathRules& rules_;
  std::string& out_;
  size_t most_bytes_;
  Collapser text_;
  std::string scratch_;
  std::string html_scratch_;
  std::unordered_map<Level, std::pair<TokenIndex, bool>> running_text_;  // the last answer on each level
};

bool is_html_attribute(DocumentView& view, NodeRef node) {
  Corpus& corpus = view.corpus();
  if (!node.is_attribute() || corpus.store().settings().text.html.empty()) return false;
  const std::string name = name_of(view, node);
  bool is_html = false;
  corpus.summary().for_each_child(view.token(node.token).path, [&](PathId path) {
    is_html |= corpus.rules()[path].is_html && !corpus.summary().is_element(path) &&
               corpus.summary().name(path) == name;
  });
  return is_html;
}

}  // namespace

void append_collapsed(std::string_view text, std::string& out) { Collapser(out).append(text); }

void append_plain_text(DocumentView& view, NodeRef node, std::string& out, size_t most_bytes) {
  if (node.member == 0 && view.token(node.token).kind == TokenKind::start)
    return PlainWalk(view, out, most_bytes).append(node.token);
  std::string scratch;
  std::string html_scratch;
  const bool is_html = is_html_attribute(view, node);
  const std::string_view value = string_value(view, node, scratch);
  append_collapsed(is_html ? html_text(value, html_scratch) : value, out);
}

}  // namespace xylem::reader
