#include "reader/xpath/syntax/parser.h"

#include <catch2/catch.hpp>
#include <random>

#include "tests/reader/xpath/sequence_generator.h"
#include "tests/support/scratch.h"
#include "xylem/error.h"

namespace xylem::test {
namespace {

using Catch::Contains;

/// Empty if it parses.
std::string refusal(const std::string& xpath, const QueryOptions& options = {}) {
  try {
    reader::xpath::parse(xpath, options);
  } catch (const Error& error) {
    REQUIRE(error.code() == ErrorCode::syntax);
    return error.what();
  }
  return {};
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST_CASE("operator names are names where an operand is due") {
  for (const char* xpath : {"div div div", "* * *", "and and and", "or/mod[div]", "/*:a/p:*", "1-1", "a - -b",
                            "--1", "text/text()", "child :: node ( )", "1div 2", ".5+5.",
                            "contains contains text 'a'", "for/let/if", "/ | /", "\xEF\xBB\xBF//제목"}) {
    CHECK(refusal(xpath).empty());
  }
}

TEST_CASE("the caret stands under the fault") {
  CHECK(refusal("//a[@b = ]") ==
        "column 10 of the query: expected a path, a string, a number or a function call [XPST0003]\n  //a[@b "
        "= ]\n      "
        "     ^");
  CHECK_THAT(refusal("//é/제목]"), Contains("column 7 ") && Contains("\n  //é/제목]\n          ^"));
  CHECK_THAT(refusal("'\x1b[2J' ]"), !Contains("\x1b"));
  CHECK(refusal(repeated("a/", 5000) + "]" + repeated("/a", 5000)).size() < 400);
}

TEST_CASE("refusals name their cause") {
  const auto [xpath, cause] = GENERATE(table<const char*, const char*>({
      {"", "the query ends"},
      {"//a[1", "expected ']'"},
      {"'open", "no closing '"},
      {"//a[. = ‘b’]", "straight quotes"},
      {"//a\xC2\xA0", "U+00A0"},
      {"//\xFF", "not UTF-8"},
      {"sibling::a", "expected an axis"},
      {"$year", "--var year="},
      {"name(1)", "name() takes nodes"},
      {"1 | //a", "| joins nodes"},
      {"substring('a')", "at least 2 arguments, not 1"},
      {"contians(a, b)", "did you mean contains()?"},
      {"for $a in //a where $a/b return $a", "write: for $a in //a return if ($a/b) then $a else ()"},
      {"for $a in //a order by $a/b return $a", "sort(distinct-values("},
      {"if (a) then b", "'else ()'"},
      {"map { 'a': 1 }", "a map is not supported"},
      {"[1, 2]", "an array is not supported"},
      {"function($a) { $a }", "no function items"},
      {"xs:dayTimeDuration('P1D')", "no durations"},
      {"a instance of xs:string", "'instance of' is not supported"},
      {"a (: open", "no closing :) [XPST0003]"},
      {"matches(., '(a)\\1')", "back-reference"},
      {"tokenize(., 'a(?=b)')", "look-around"},
      {"matches(., '\\p{IsKlingon}')", "no category or block"},
      {"matches(., '[a-[b]c]')", "last part of its class"},
      {"xs:date('2020-02-30')", "not a date"},
      {"xs:date(a) > 2020", "only with a date"},
      {". contains text a", "words in quotes"},
      {". contains text 'a' using case sensitive", "this option is not supported"},
      {". contains text 'a' window 2 sentences", "sentences or paragraphs is not supported"},
      {". contains text 'a' ftand ftnot 'b' ordered", "around 'ftnot'"},
      {". contains text 'a.{3' using wildcards", "a wildcard is one of"},
      {". contains text 'a' using language 'tlh'", "english"},
  }));
  CHECK_THAT(refusal(xpath), Contains(cause));
}

TEST_CASE("strict names need bound prefixes") {
  CHECK_THAT(refusal("//p:a", {.strict_namespaces = true}), Contains("--ns p=URI"));
  CHECK(refusal("//@xml:lang", {.strict_namespaces = true}).empty());
}

TEST_CASE("nesting is limited, and chains are not") {
  CHECK(refusal(repeated("(", 100) + "1" + repeated(")", 100)).empty());
  for (const std::string& deep :
       {repeated("(", 50000), repeated("a[", 50000), repeated("not(", 50000), repeated("1=", 50000),
        repeated("for $a in 1 return ", 50000), repeated("if (1) then 1 else ", 50000), repeated("1!", 50000),
        "1" + repeated("=>abs()", 50000), repeated("a/(b)/", 50000), "(a)" + repeated("[1]", 50000),
        ". contains text " + repeated("(", 50000)}) {
    CHECK_THAT(refusal(deep), Contains("limit of 100"));
  }
  for (const char* link : {"a|", "1+", "a or ", "-", "a/", "a[b]/"})
    CHECK(refusal(repeated(link, 20000) + "a").empty());
}

TEST_CASE("damaged expressions parse or are refused") {
  XPathGenerator random(seed());
  int refused = 0;
  for (int i = 0; i < 3000; ++i) {
    std::string xpath = i % 2 == 0 ? random.expression() : SequenceGenerator(random).expression();
    xpath.replace(random.below(xpath.size()), random.below(3),
                  random.pick({"", "(", "]", "'", "::", "$", "\xC3", " contains text ", "{"}));
    refused += refusal(xpath).empty() ? 0 : 1;
  }
  CHECK(refused > 1000);
}

}  // namespace
}  // namespace xylem::test
