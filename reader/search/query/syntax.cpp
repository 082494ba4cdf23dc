#include "reader/search/query/syntax.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <optional>

#include "indexfmt/text/utf8.h"
#include "reader/api/nesting.h"
#include "reader/xpath/syntax/lexer.h"

namespace xylem::reader::search {
namespace {

constexpr double kMaxNumber = 1e6;

// Word processors and input methods put the later ones of each list in place of the first.
constexpr std::string_view kQuotes[] = {"\"", "\u201C", "\u201D", "\u201E"};
constexpr std::string_view kSpaces[] = {" ", "\t", "\n", "\r", "\u00A0", "\u3000"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) {
  return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || c == '@' || (c & 0x80) != 0;
}
bool continues_name(char c) { return starts_name(c) || is_digit(c) || c == '-' || c == '.' || c == '/'; }

class Parser {
 public:
  Parser(std::string_view query, NestingLimit limit) : query_(query), limit_(limit) {}

  Clause parse() {
    require_utf8();
    Clause top = group(0);
    if (at_ < query_.size()) fail(at_, "this bracket was never opened; remove it, or write \\)");
    return top;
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

  Clause group(size_t depth) {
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
      result.clauses.emplace_back(clause(depth)).occur = occur;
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

  Clause clause(size_t depth) {
    std::string name = field();
    Clause result = peek(at_) == '(' ? brackets(depth) : size_of(kQuotes, at_) > 0 ? phrase() : words();
    result.field = std::move(name);
    if (take('^')) result.boost = number("^ takes a weight, as in word^2; to search for it, write \\^");
    return result;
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

  Clause brackets(size_t depth) {
    const size_t open = at_++;
    if (!limit_.allows(depth + 1)) fail(open, limit_.refusal());
    Clause result = group(depth + 1);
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
    while (!text_ends_at(at_) && (result.text.empty() || !suffix_follows())) take_character(result.text);
    if (take('*')) {
      result.kind = Clause::Kind::prefix;
      if (!text_ends_at(at_) && (starts_name(peek(at_)) || is_digit(peek(at_)))) refuse_wildcard(at_ - 1);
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
    if (error != std::errc() || (!is_digit(*begin) && *begin != '.')) fail(at_, advice);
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

Clause parse_search(std::string_view query, const QueryOptions& options) {
  return Parser(query, NestingLimit(options.nesting_limit)).parse();
}

}  // namespace xylem::reader::search
