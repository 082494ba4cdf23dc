#include "reader/xpath/grammar/lexer.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "indexfmt/text/markup.h"
#include "reader/xpath/functions/strings.h"
#include "xylem/error.h"

namespace xylem::reader::xpath {
namespace {

constexpr std::array<std::string_view, 12> kPairs = {
    "//", "::", "..", "!=", "<=", ">=", "||", ":=", "=>", "<<", ">>", "(:"};
constexpr std::string_view kSymbols = "/.@()[]{},|+-=<>!?#";

struct LaterSyntax {
  std::string_view lexeme;
  std::string_view what;
  std::string_view remedy;
};

constexpr auto kLaterSyntax = std::to_array<LaterSyntax>({
    {"eq", "the comparison 'eq'", "use ="},
    {"ne", "the comparison 'ne'", "use !="},
    {"lt", "the comparison 'lt'", "use <"},
    {"le", "the comparison 'le'", "use <="},
    {"gt", "the comparison 'gt'", "use >"},
    {"ge", "the comparison 'ge'", "use >="},
    {"is", "the comparison 'is'", "use count(a | b) = 1"},
    {"<<", "the comparison '<<'", "use the preceding axis"},
    {">>", "the comparison '>>'", "use the following axis"},
    {"to", "a range with 'to'", "use position() >= a and position() <= b"},
    {"idiv", "'idiv'", "use floor(a div b)"},
    {"union", "'union'", "use |"},
    {"intersect", "'intersect'", "use a[count(. | b) = count(b)]"},
    {"except", "'except'", "use a predicate with not()"},
    {"instance", "'instance of'", "test with the self axis"},
    {"cast", "'cast as'", "use number(), string() or xs:date()"},
    {"castable", "'castable as'", "use number(x) = number(x)"},
    {"treat", "'treat as'", "leave it out"},
    {"||", "'||'", "use concat() for strings, or 'or' for conditions"},
    {"!", "the operator '!'", "use / between steps, or not() to negate"},
    {"=>", "the operator '=>'", "call the function directly, or use >= to compare"},
    {"(:", "a comment", "leave it out"},
    {",", "a sequence", "join nodes with |, and conditions with 'or'"},
    {"{", "a map, an array or a name in braces", "bind a prefix to the namespace instead"},
    {"?", "a look-up with '?'", "use a location path"},
});

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// XML's name characters, less the colon.
bool is_name_character(int32_t c, bool first) {
  if (c < 0x80) {
    const bool letter = ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_';
    return letter || (!first && (is_digit(static_cast<char>(c)) || c == '-' || c == '.'));
  }
  if (c == 0xB7 || c == 0x203F || c == 0x2040) return !first;
  const bool punctuation = c >= 0x2000 && c <= 0x206F && c != 0x200C && c != 0x200D;
  return c >= 0xC0 && c != 0xD7 && c != 0xF7 && !punctuation && (c < 0x2190 || c > 0x2BFF) && c != 0x3000;
}

/// Appends `text` as one line that is safe on a terminal, and gives its width there.
size_t append_printable(std::string_view text, std::string& out) {
  size_t width = 0;
  for (size_t at = 0; at < text.size();) {
    int32_t c = next_character(text, at);
    if (c < 0x20 || (c >= 0x7F && c < 0xA0)) c = c < 0 ? 0xFFFD : 0x20;
    indexfmt::append_utf8(static_cast<char32_t>(c), out);
    width += static_cast<size_t>(utf8proc_charwidth(c));
  }
  return width;
}

}  // namespace

void throw_syntax(std::string_view query, size_t at, std::string_view message) {
  constexpr size_t kShown = 60;
  const size_t column = character_count(query.substr(0, at));
  const size_t begin = character_offset(query, column - std::min(column, kShown));
  const size_t end = at + character_offset(query.substr(at), kShown);
  std::string text;
  append_printable(fmt::format("column {} of the query: {}", column + 1, message), text);
  text += begin > 0 ? "\n  ..." : "\n  ";
  const size_t width = append_printable(query.substr(begin, at - begin), text) + (begin > 0 ? 3 : 0);
  append_printable(query.substr(at, end - at), text);
  text.append(end < query.size() ? "...\n  " : "\n  ").append(width, ' ').push_back('^');
  throw Error(ErrorCode::syntax, text);
}

Lexer::Lexer(std::string_view query, NestingLimit limit) : query_(query), limit_(limit) {
  for (size_t at = 0; at < query.size();) {
    const size_t begin = at;
    if (next_character(query, at) < 0) fail(begin, "this byte is not UTF-8; convert the query");
  }
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  for (size_t at = query.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;;) {
    while (at < query.size() && indexfmt::is_xml_space(query[at])) ++at;
    lexemes_.push_back(scan(at));
    // What follows these need not be made of lexemes, and the parser refuses them.
    const Lexeme& last = lexemes_.back();
    if (last.kind == Lexeme::Kind::end || last.is("(:") ||
        (last.is("Q") && query.substr(at).starts_with("Q{")))
      break;
    at = last.span.end;
  }
  if (lexemes_.back().is("Q")) {
    unsupported(lexemes_.back().span.begin, "a name in the form Q{uri}name",
                "bind a prefix to the namespace");
  }
  lexemes_.push_back(scan(query.size()));
}

size_t Lexer::name_end(size_t at) const {
  for (const size_t begin = at; at < query_.size();) {
    size_t after = at;
    if (!is_name_character(next_character(query_, after), at == begin)) break;
    at = after;
  }
  return at;
}

size_t Lexer::qualified_name_end(size_t at) const {
  const bool any_prefix = query_.substr(at).starts_with('*');
  const size_t colon = any_prefix ? at + 1 : name_end(at);
  if (colon == at || !query_.substr(colon).starts_with(':')) return colon;
  if (!any_prefix && query_.substr(colon).starts_with(":*")) return colon + 2;
  const size_t end = name_end(colon + 1);
  return end > colon + 1 ? end : colon;
}

size_t Lexer::number_end(size_t at) const {
  const auto digits_end = [&](size_t i) {
    return std::min(query_.find_first_not_of("0123456789", i), query_.size());
  };
  size_t end = digits_end(at);
  if (query_.substr(end).starts_with('.')) end = digits_end(end + 1);
  if (query_.substr(at, end - at) == ".") return at;
  if (end > at && end + 1 < query_.size() && (query_[end] | 0x20) == 'e' &&
      (is_digit(query_[end + 1]) || query_[end + 1] == '-' || query_[end + 1] == '+')) {
    unsupported(end, "a number with an exponent", "write all its digits");
  }
  return end;
}

Lexeme Lexer::scan(size_t at) const {
  using Kind = Lexeme::Kind;
  const std::string_view rest = query_.substr(at);
  const auto whole = [&](Kind kind, size_t end) { return Lexeme{kind, rest.substr(0, end - at), {at, end}}; };
  if (rest.empty()) return whole(Kind::end, at);
  if (rest[0] == '"' || rest[0] == '\'') {
    const size_t close = rest.find(rest[0], 1);
    if (close == std::string_view::npos) fail(at, fmt::format("this string has no closing {}", rest[0]));
    return {Kind::literal, rest.substr(1, close - 1), {at, at + close + 1}};
  }
  if (rest[0] == '$') {
    const size_t end = qualified_name_end(at + 1);
    if (end == at + 1) fail(end, "expected the name of a variable");
    return {Kind::variable, rest.substr(1, end - at - 1), {at, end}};
  }
  if (const size_t end = number_end(at); end > at) return whole(Kind::number, end);
  if (const size_t end = qualified_name_end(at); end > at) return whole(Kind::name, end);
  if (std::ranges::find(kPairs, rest.substr(0, 2)) != kPairs.end()) return whole(Kind::symbol, at + 2);
  if (kSymbols.find(rest[0]) != std::string_view::npos) return whole(Kind::symbol, at + 1);
  const int32_t c = next_character(query_, at);
  const bool curly_quote = c >= 0x2018 && c <= 0x201F;
  fail(query_.size() - rest.size(),
       fmt::format("the character U+{:04X} cannot stand here; {}", c,
                   curly_quote ? "use straight quotes" : "remove it, or quote it"));
}

const Lexeme& Lexer::take() {
  const Lexeme& taken = peek();
  if (taken.kind != Lexeme::Kind::end) ++next_;
  return taken;
}

bool Lexer::accept(std::string_view word) {
  if (!peek().is(word)) return false;
  ++next_;
  return true;
}

bool Lexer::accept(std::string_view first, std::string_view second) {
  return peek(1).is(second) && accept(first) && accept(second);
}

void Lexer::expect(std::string_view word) {
  if (!accept(word)) unexpected(fmt::format("'{}'", word));
}

void Lexer::unsupported(size_t at, std::string_view what, std::string_view remedy) const {
  fail(at, fmt::format("{} is not supported; {}", what, remedy));
}

void Lexer::unexpected(std::string_view wanted) const {
  for (const LaterSyntax& later : kLaterSyntax) {
    if (peek().is(later.lexeme)) unsupported(here(), later.what, later.remedy);
  }
  fail(here(),
       fmt::format("expected {}{}", wanted, peek().kind == Lexeme::Kind::end ? ", but the query ends" : ""));
}

void Lexer::Nesting::deepen() {
  if (lexer_.limit_.allows(++lexer_.depth_)) return;
  lexer_.fail(lexer_.here(), lexer_.limit_.refusal());
}

}  // namespace xylem::reader::xpath
