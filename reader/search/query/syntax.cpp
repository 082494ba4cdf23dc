#include "reader/search/query/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "indexfmt/text/characters.h"
#include "indexfmt/text/utf8.h"
#include "reader/api/nesting.h"
#include "reader/xpath/syntax/errors.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr double kMaxNumber = 1e6;

// Word processors and input methods put the later ones of each list in place of the first.
constexpr std::string_view kQuotes[] = {"\"", "\u201C", "\u201D", "\u201E"};
constexpr std::string_view kSpaces[] = {" ", "\t", "\n", "\r", "\u00A0", "\u3000"};

bool starts_name(char c) { return is_ascii_letter(c) || c == '_' || c == '@' || (c & 0x80) != 0; }
bool continues_name(char c) {
  return starts_name(c) || is_ascii_digit(c) || c == '-' || c == '.' || c == '/';
}

/// A `?` is a wildcard between two characters of a word, but not in an address such as `find.php?id=3`.
/// `question_marks` are the places of those that were not escaped.
void mark_wildcards(Clause& clause, const std::vector<size_t>& question_marks) {
  if (question_marks.empty() || clause.text.find_first_of("/=") != std::string::npos) return;
  std::string text;
  size_t waiting = 0;
  bool in_word = false;
  for (size_t at = 0; at < clause.text.size();) {
    const size_t begin = at;
    const bool is_word = class_of(take_char(clause.text, at)) != CharClass::separator;
    if (in_word && std::ranges::binary_search(question_marks, begin)) {
      ++waiting;
      continue;
    }
    clause.has_wildcards |= is_word && waiting > 0;
    for (; waiting > 0; --waiting) text += is_word ? kAnyCharacter : "?";
    text.append(clause.text, begin, at - begin);
    in_word = is_word;
  }
  clause.text = std::move(text.append(waiting, '?'));
}

class Parser {
 public:
  Parser(std::string_view query, NestingLimit limit) : query_(query), limit_(limit) {}

  Clause parse() {
    require_utf8();
    Clause top = group(0, false);
    if (at_ < query_.size()) fail(at_, "this bracket was never opened; remove it, or write \\)");
    return top;
  }

  Clause parse_plain() {
    require_utf8();
    return {.clauses = {{.kind = Clause::Kind::words, .text = std::string(query_)}}};
  }

 private:
  [[noreturn]] void fail(size_t at, std::string_view why) const { xpath::throw_syntax(query_, at, why); }

  void require_utf8() const {
    for (size_t begin = 0, end = 0; begin < query_.size(); begin = end) {
      if (indexfmt::next_character(query_, end) < 0) fail(begin, "this byte is not UTF-8; convert the query");
    }
  }

  char peek(size_t at) const { return at < query_.size() ? query_[at] : '\0'; }

  /// The size of whichever of `marks` stands at `at`, or 0.
  size_t size_of(const auto& marks, size_t at) const {
    for (const std::string_view mark : marks) {
      if (query_.substr(at).starts_with(mark)) return mark.size();
    }
    return 0;
  }

  bool nothing_at(size_t at) const {
    return at >= query_.size() || query_[at] == ')' || size_of(kSpaces, at) > 0;
  }
  bool text_ends_at(size_t at) const {
    return nothing_at(at) || query_[at] == '(' || size_of(kQuotes, at) > 0;
  }

  /// Says whether a clause follows.
  bool skip_space() {
    while (const size_t size = size_of(kSpaces, at_)) at_ += size;
    return !nothing_at(at_);
  }

  bool take(char c) {
    if (peek(at_) != c) return false;
    ++at_;
    return true;
  }

  bool take_operator(std::string_view name) {
    const size_t begin = at_;
    if (!query_.substr(at_).starts_with(name) || !text_ends_at(at_ + name.size())) return false;
    at_ += name.size();
    if (!skip_space())
      fail(begin, fmt::format("{0} needs a word after it; to search for it, write \"{0}\"", name));
    return true;
  }

  Clause group(size_t depth, bool in_field) {
    Clause result;
    while (skip_space()) {
      const size_t begin = at_;
      const bool both = take_operator("AND") || take_operator("&&");
      const bool joined = both || take_operator("OR") || take_operator("||");
      if (joined && result.clauses.empty()) {
        fail(begin, "this operator needs a word before it; to search for it, put it in quotes");
      }
      if (both && result.clauses.back().occur == Occur::optional)
        result.clauses.back().occur = Occur::required;
      const Occur occur = sign().value_or(both ? Occur::required : Occur::optional);
      result.clauses.emplace_back(clause(depth, in_field)).occur = occur;
    }
    return result;
  }

  /// A sign that stands alone, or is one of several, is punctuation.
  std::optional<Occur> sign() {
    if (take_operator("NOT")) return Occur::excluded;
    if (nothing_at(at_ + 1) || peek(at_ + 1) == peek(at_)) return std::nullopt;
    if (take('+')) return Occur::required;
    if (take('-') || take('!')) return Occur::excluded;
    return std::nullopt;
  }

  Clause clause(size_t depth, bool in_field) {
    std::string name = field();
    Clause result = body(depth, in_field || !name.empty());
    result.field = std::move(name);
    if (take('^')) result.boost = number("^ takes a weight, as in word^2; to search for it, write \\^");
    return result;
  }

  Clause body(size_t depth, bool in_field) {
    if (peek(at_) == '(') return brackets(depth, in_field);
    if (size_of(kQuotes, at_) > 0) return phrase();
    const size_t begin = at_;
    if (std::optional<ValueRange> values = in_field ? range() : std::nullopt) {
      return {.kind = Clause::Kind::range,
              .text = std::string(query_.substr(begin, at_ - begin)),
              .range = std::move(*values)};
    }
    at_ = begin;
    return words();
  }

  /// Nothing for what is only punctuation, and then the caller goes back.
  std::optional<ValueRange> range() {
    const size_t open = at_;
    if (take('<') || take('>')) {
      const bool included = take('=');
      const RangeBound bound{bound_text(), included};
      if (bound.text == "*") return std::nullopt;
      return query_[open] == '<' ? ValueRange::between({}, bound) : ValueRange::between(bound, {});
    }
    if (!take('[') && !take('{')) return std::nullopt;
    const RangeBound low{bound_text(), query_[open] == '['};
    const std::string_view to = bound_text();
    const std::string_view high = bound_text();
    skip_space();
    const bool included = take(']');
    const bool is_closed = included || take('}');
    std::optional<ValueRange> values = ValueRange::between(low, {high, included});
    if (to != "TO") return to == "to" && is_closed ? values : std::nullopt;
    if (!is_closed) fail(open, "this range is never closed; write it as [1992 TO 1994]");
    if (!values)
      fail(open, "a range takes two numbers or two dates, as in [1992 TO 1994] or [2022-04-01 TO *]");
    return values;
  }

  std::string_view bound_text() {
    skip_space();
    const size_t quote = size_of(kQuotes, at_);
    const size_t begin = at_ += quote;
    const auto ends = [&] {
      if (quote > 0) return at_ == query_.size() || size_of(kQuotes, at_) > 0;
      return text_ends_at(at_) || std::string_view("]}^").find(query_[at_]) != std::string_view::npos;
    };
    while (!ends()) ++at_;
    const std::string_view text = query_.substr(begin, at_ - begin);
    if (quote > 0) at_ += size_of(kQuotes, at_);
    return text;
  }

  /// A name may have colons of its own, so the field runs to the last one.
  std::string field() {
    const size_t begin = at_;
    if (!starts_name(peek(at_))) return {};
    for (size_t i = at_; !text_ends_at(i) && (continues_name(query_[i]) || query_[i] == ':'); ++i) {
      if (query_[i] == ':' && !nothing_at(i + 1)) at_ = i + 1;
    }
    return std::string(query_.substr(begin, at_ == begin ? 0 : at_ - 1 - begin));
  }

  Clause brackets(size_t depth, bool in_field) {
    const size_t open = at_++;
    if (!limit_.allows(depth + 1)) fail(open, limit_.refusal());
    Clause result = group(depth + 1, in_field);
    if (!take(')')) fail(open, "this bracket is never closed; add a ), or write \\(");
    return result;
  }

  void take_character(std::string& text) {
    if (query_[at_] == '\\' && at_ + 1 < query_.size()) ++at_;
    text += query_[at_++];
  }

  Clause phrase() {
    const size_t open = at_;
    Clause result{Clause::Kind::phrase};
    for (at_ += size_of(kQuotes, at_); size_of(kQuotes, at_) == 0; take_character(result.text)) {
      if (at_ == query_.size()) fail(open, "this quote is never closed; add another, or write \\\"");
    }
    at_ += size_of(kQuotes, at_);
    if (take('~'))
      result.distance = whole_number(kMaxNumber, "~ takes a number of words here, as in \"near words\"~5");
    return result;
  }

  Clause words() {
    Clause result{Clause::Kind::words};
    const auto suffix_follows = [&] {
      return std::string_view("*~^").find(query_[at_]) != std::string_view::npos;
    };
    if (!text_ends_at(at_) && peek(at_) == '*' && !text_ends_at(at_ + 1)) refuse_wildcard(at_);
    std::vector<size_t> question_marks;
    while (!text_ends_at(at_) && (result.text.empty() || !suffix_follows())) {
      if (query_[at_] == '?') question_marks.push_back(result.text.size());
      take_character(result.text);
    }
    if (peek(at_) != '~') mark_wildcards(result, question_marks);
    if (take('*')) {
      result.kind = Clause::Kind::prefix;
      if (!text_ends_at(at_) && (starts_name(peek(at_)) || is_ascii_digit(peek(at_))))
        refuse_wildcard(at_ - 1);
    } else if (take('~')) {
      result.kind = Clause::Kind::fuzzy;
      const bool plain = text_ends_at(at_) || peek(at_) == '^';
      result.distance =
          plain ? kMaxEdits : whole_number(kMaxEdits, "~ takes 0, 1 or 2 edits here, as in fuzzy~1");
    }
    return result;
  }

  [[noreturn]] void refuse_wildcard(size_t at) const {
    fail(at, "* can only end a word, as in prefix*; to pass over it, write \\*");
  }

  double number(std::string_view advice) {
    double value = 0;
    const char* begin = query_.data() + at_;
    const auto [end, error] =
        std::from_chars(begin, query_.data() + query_.size(), value, std::chars_format::fixed);
    if (error != std::errc() || (!is_ascii_digit(*begin) && *begin != '.')) fail(at_, advice);
    if (value > kMaxNumber) fail(at_, "this number is too large; the most is 1000000");
    at_ += static_cast<size_t>(end - begin);
    return value;
  }

  uint32_t whole_number(double most, std::string_view advice) {
    const size_t begin = at_;
    const double value = number(advice);
    if (value > most || value != std::floor(value)) fail(begin, advice);
    return static_cast<uint32_t>(value);
  }

  std::string_view query_;
  NestingLimit limit_;
  size_t at_ = 0;
};

}  // namespace

Clause parse_search(std::string_view query, const SearchOptions& options) {
  Parser parser(query, NestingLimit(options.nesting_limit));
  return options.plain ? parser.parse_plain() : parser.parse();
}

}  // namespace xylem::reader::search
