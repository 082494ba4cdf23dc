// Cuts a query into lexemes. Whether `*` or `div` is an operator or a name is left to the parser, which knows
// whether it expects an operand.
#pragma once

#include <string_view>
#include <vector>

#include "reader/api/nesting.h"
#include "reader/xpath/syntax/ast.h"
#include "reader/xpath/syntax/errors.h"

namespace xylem::reader::xpath {

struct Lexeme {
  /// A `name` may also be `*`, `p:*`, `*:n` or `Q{uri}n`.
  enum class Kind : uint8_t { name, symbol, literal, number, variable, end };

  Kind kind = Kind::end;
  std::string_view text;  ///< without `$`
  Span span;

  bool is(std::string_view word) const { return kind <= Kind::symbol && text == word; }

  /// The string that a literal stands for.
  std::string unquoted() const;
};

class Lexer {
 public:
  Lexer(std::string_view query, NestingLimit limit);

  const Lexeme& peek(size_t ahead = 0) const {
    return lexemes_[std::min(next_ + ahead, lexemes_.size() - 1)];
  }
  const Lexeme& take();

  /// Take the next lexemes if they are these names or symbols.
  bool accept(std::string_view word);
  bool accept(std::string_view first, std::string_view second);
  void expect(std::string_view word);

  /// From `begin` to the end of the lexeme last taken.
  Span since(size_t begin) const { return {begin, next_ == 0 ? begin : lexemes_[next_ - 1].span.end}; }
  size_t here() const { return peek().span.begin; }

  std::string_view spelling(Span span) const { return query_.substr(span.begin, span.end - span.begin); }
  Site site(size_t at) const { return {query_, at}; }

  /// For faults of grammar.
  [[noreturn]] void fail(size_t at, std::string_view message) const { site(at).fail("XPST0003", message); }
  [[noreturn]] void unsupported(size_t at, std::string_view what, std::string_view remedy) const;

  /// Says what was wanted in place of the next lexeme, or names the unsupported syntax that it begins.
  [[noreturn]] void unexpected(std::string_view wanted) const;

  /// Counts levels of nesting while it lives.
  class Nesting {
   public:
    explicit Nesting(Lexer& lexer) : lexer_(lexer), outer_(lexer.depth_) {}
    Nesting(const Nesting&) = delete;
    ~Nesting() { lexer_.depth_ = outer_; }
    void deepen();

   private:
    Lexer& lexer_;
    uint64_t outer_;
  };

 private:
  Lexeme scan(size_t at) const;
  size_t space_end(size_t at) const;
  size_t literal_end(size_t at) const;
  size_t name_end(size_t at) const;
  size_t qualified_name_end(size_t at) const;
  size_t number_end(size_t at) const;

  std::string_view query_;
  std::vector<Lexeme> lexemes_;
  size_t next_ = 0;
  NestingLimit limit_;
  uint64_t depth_ = 0;
};

}  // namespace xylem::reader::xpath
