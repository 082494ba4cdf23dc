#include "reader/search/query/syntax.h"

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <random>

#include "tests/support/scratch.h"
#include "xylem/error.h"

namespace xylem::reader::search {
namespace {

/// Each clause as sign, field, [text] or (clauses), kind and boost.
std::string shown(const Clause& group) {
  std::string text;
  for (const Clause& clause : group.clauses) {
    if (!text.empty()) text += ' ';
    text += clause.occur == Occur::required ? "+" : clause.occur == Occur::excluded ? "-" : "";
    if (!clause.field.empty()) text += clause.field + ':';
    text += clause.kind == Clause::Kind::group ? '(' + shown(clause) + ')' : '[' + clause.text + ']';
    if (clause.kind == Clause::Kind::prefix) text += '*';
    if (clause.kind == Clause::Kind::fuzzy) text += fmt::format("~{}", clause.distance);
    if (clause.kind == Clause::Kind::phrase) text += fmt::format("slop{}", clause.distance);
    if (clause.boost != 1) text += fmt::format("^{}", clause.boost);
  }
  return text;
}

std::string parsed(std::string_view query) { return shown(parse_search(query)); }

/// The query from the caret on.
std::string refused_at(const std::string& query) {
  try {
    return "accepted as " + parsed(query);
  } catch (const Error& error) {
    REQUIRE(error.code() == ErrorCode::syntax);
    const std::string message = error.what();
    REQUIRE(message.ends_with('^'));
    const size_t caret_line = message.rfind('\n');
    const size_t place = message.rfind('\n', caret_line - 1) + message.size() - 1 - caret_line;
    return message.substr(place, caret_line - place);
  }
}

TEST_CASE("operators mean what they do in Lucene") {
  CHECK(parsed("+must -not \"a phrase\" \"near words\"~5 prefix* fuzzy~1 word^2") ==
        "+[must] -[not] [a phrase]slop0 [near words]slop5 [prefix]* [fuzzy]~1 [word]^2");
  CHECK(parsed("a AND b OR c") == "+[a] +[b] [c]");
  CHECK(parsed("a AND NOT b") == "+[a] -[b]");
  CHECK(parsed("-a && (b || !c)^0.5") == "-[a] +([b] -[c])^0.5");
  CHECK(parsed("NOT(a)far~^3") == "-([a]) [far]~2^3");
  CHECK(parsed("title:a +dc:title:\"b c\" author/name:(d e*)") ==
        "title:[a] +dc:title:[b c]slop0 author/name:([d] [e]*)");
  CHECK(parsed("\\-a\\:b\\* \"say \\\"no\\\"\"") == "[-a:b*] [say \"no\"]slop0");
  CHECK(parsed("\u201Ca b\u201D\u00A0c") == "[a b]slop0 [c]");
}

TEST_CASE("ordinary punctuation is no syntax") {
  CHECK(parsed("What's the lift/drag ratio of a delta-wing?") ==
        "[What's] [the] [lift/drag] [ratio] [of] [a] [delta-wing?]");
  CHECK(parsed("Note: C++ - and ANDROID -- at 12:30, ~5 km * 2!") ==
        "[Note:] [C++] [-] [and] [ANDROID] [--] [at] [12:30,] [~5] [km] [*] [2!]");
  CHECK(parsed(" ").empty());
}

TEST_CASE("the caret stands under the fault") {
  CHECK(refused_at("a \"b c") == "\"b c");
  CHECK(refused_at("a (b (c) d") == "(b (c) d");
  CHECK(refused_at("a) b") == ") b");
  CHECK(refused_at("a AND") == "AND");
  CHECK(refused_at("(OR a)") == "OR a)");
  CHECK(refused_at("a^b") == "b");
  CHECK(refused_at("a^-1") == "-1");
  CHECK(refused_at("a~3") == "3");
  CHECK(refused_at("\"a b\"~1.5") == "1.5");
  CHECK(refused_at("te*t") == "*t");
  CHECK(refused_at("a *ing") == "*ing");
  CHECK_THROWS_WITH(parse_search("caf\xE9 noir"),
                    Catch::Contains("column 4") && Catch::Contains("not UTF-8"));
}

TEST_CASE("brackets nest only so deep") {
  const auto nested = [](size_t depth) { return std::string(depth, '(') + "a" + std::string(depth, ')'); };
  CHECK_NOTHROW(parse_search(nested(100)));
  CHECK_THROWS_WITH(parse_search(nested(101)), Catch::Contains("--limit-nesting"));
  CHECK_NOTHROW(parse_search(nested(101), {{.nesting_limit = 101}}));
  CHECK_THROWS_WITH(parse_search(nested(100'000), {{.nesting_limit = 100'000}}),
                    Catch::Contains("at most 400"));
}

TEST_CASE("any text parses or is refused as syntax") {
  const std::vector<std::string> pieces{"a", " ",   "\"",  "(",    ")",      "+",      "-",
                                        "!", "*",   "~",   "^",    ":",      "\\",     "1",
                                        ".", "AND", "OR ", "NOT ", "\u00E9", "\u201C", std::string(1, '\0')};
  std::mt19937_64 random(test::seed());
  int refused = 0;
  for (int i = 0; i < 5000; ++i) {
    std::string query;
    for (uint64_t left = random() % 9; left > 0; --left) query += pieces[random() % pieces.size()];
    try {
      parse_search(query);
    } catch (const Error& error) {
      REQUIRE(error.code() == ErrorCode::syntax);
      ++refused;
    }
  }
  CHECK((refused > 500 && refused < 4500));
}

}  // namespace
}  // namespace xylem::reader::search
