#include "reader/xpath/grammar/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>

#include "indexfmt/text/markup.h"
#include "reader/xpath/functions/strings.h"

namespace xylem::reader::xpath {
namespace {

constexpr std::array<std::string_view, 11> kPairs = {
    "//", "::", "..", "!=", "<=", ">=", "||", ":=", "=>", "<<", ">>"};
constexpr std::string_view kSymbols = "/.@()[]{},|+-=<>!?#:";

struct RefusedSyntax {
  std::string_view lexeme;
  std::string_view what;
  std::string_view remedy;
};

constexpr auto kRefusedSyntax = std::to_array<RefusedSyntax>({
    {"instance", "'instance of'", "test a node with the self axis, and a value with 'castable as'"},
    {"treat", "'treat as'", "leave it out"},
    {"?", "a look-up in a map or an array with '?'", "use a location path"},
    {"#", "a function item", "call the function"},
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

}  // namespace

Lexer::Lexer(std::string_view query, NestingLimit limit) : query_(query), limit_(limit) {
  for (size_t at = 0; at < query.size();) {
    const size_t begin = at;
    if (next_character(query, at) < 0) fail(begin, "this byte is not UTF-8; convert the query");
  }
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  size_t at = query.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  do {
    lexemes_.push_back(scan(space_end(at)));
    at = lexemes_.back().span.end;
  } while (lexemes_.back().kind != Lexeme::Kind::end);
}

std::string Lexeme::unquoted() const {
  assert(kind == Kind::literal);
  std::string value;
  for (size_t i = 1; i + 1 < text.size(); i += text[i] == text[0] ? 2 : 1) value.push_back(text[i]);
  return value;
}

/// Comments count as white space, and may nest.
size_t Lexer::space_end(size_t at) const {
  size_t outermost = at;
  size_t open = 0;
  while (at < query_.size()) {
    const std::string_view pair = query_.substr(at, 2);
    if (pair == "(:") {
      if (open++ == 0) outermost = at;
      at += 2;
    } else if (open > 0 && pair == ":)") {
      --open;
      at += 2;
    } else if (open > 0 || indexfmt::is_xml_space(query_[at])) {
      ++at;
    } else {
      break;
    }
  }
  if (open > 0) fail(outermost, "this comment has no closing :)");
  return at;
}

size_t Lexer::literal_end(size_t at) const {
  const char quote = query_[at];
  size_t end = at;
  do {
    end = query_.find(quote, end + 1);
    if (end == std::string_view::npos) fail(at, fmt::format("this string has no closing {}", quote));
  } while (query_.substr(++end).starts_with(quote));
  return end;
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
  if (query_.substr(at).starts_with("Q{")) {
    const size_t close = query_.find('}', at);
    if (close == std::string_view::npos) fail(at, "this namespace has no closing }");
    const size_t end = query_.substr(close).starts_with("}*") ? close + 2 : name_end(close + 1);
    if (end == close + 1) fail(end, "expected a name after the namespace");
    return end;
  }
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
  if (end == at || end + 1 >= query_.size() || (query_[end] | 0x20) != 'e') return end;
  const size_t exponent = end + (query_[end + 1] == '-' || query_[end + 1] == '+' ? 2 : 1);
  return digits_end(exponent) > exponent ? digits_end(exponent) : end;
}

Lexeme Lexer::scan(size_t at) const {
  const std::string_view rest = query_.substr(at);
  const auto whole = [&](Lexeme::Kind kind, size_t end) {
    return Lexeme{kind, rest.substr(0, end - at), {at, end}};
  };
  if (rest.empty()) return whole(Lexeme::Kind::end, at);
  if (rest[0] == '"' || rest[0] == '\'') return whole(Lexeme::Kind::literal, literal_end(at));
  if (rest[0] == '$') {
    const size_t begin = space_end(at + 1), end = qualified_name_end(begin);
    if (end == begin) fail(end, "expected the name of a variable");
    return {Lexeme::Kind::variable, query_.substr(begin, end - begin), {at, end}};
  }
  if (const size_t end = number_end(at); end > at) return whole(Lexeme::Kind::number, end);
  if (const size_t end = qualified_name_end(at); end > at) return whole(Lexeme::Kind::name, end);
  if (std::ranges::find(kPairs, rest.substr(0, 2)) != kPairs.end())
    return whole(Lexeme::Kind::symbol, at + 2);
  if (kSymbols.find(rest[0]) != std::string_view::npos) return whole(Lexeme::Kind::symbol, at + 1);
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
  for (const RefusedSyntax& refused : kRefusedSyntax) {
    if (peek().is(refused.lexeme)) unsupported(here(), refused.what, refused.remedy);
  }
  fail(here(),
       fmt::format("expected {}{}", wanted, peek().kind == Lexeme::Kind::end ? ", but the query ends" : ""));
}

void Lexer::Nesting::deepen() {
  if (lexer_.limit_.allows(++lexer_.depth_)) return;
  lexer_.site(lexer_.here()).fail("XPDY0130", lexer_.limit_.refusal());
}

}  // namespace xylem::reader::xpath
