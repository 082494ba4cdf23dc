// The part of XPath 3.1 that Xylem has. The values are those that the W3C's texts prescribe.
#include <catch2/catch.hpp>

#include "tests/reader/xpath/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using Catch::Contains;
using Cases = std::initializer_list<std::pair<const char*, const char*>>;

const TestIndex::Documents kPlays = {
    {"a",
     "<play year='1806' on='1806-03-09'><cast><role id='k'>King</role><role id='f'>Fool</role></cast>"
     "<sp who='#k #f'><l n='1'>we two</l></sp><sp who='#f'><l n='2'>a jest</l><l n='3'>and "
     "more</l></sp></play>"},
    {"b",
     "<play year='1799'><cast><role id='k'>Knight</role></cast><sp who='#k'><l n='i'>alone</l></sp>"
     "<x p='1' q='2'>t<y/><!--c--></x><x q='2' p='1'>t<y/></x><x p='1' q='2'>t<y>u</y></x></play>"}};

void check_answers(Cases cases) {
  TestIndex index;
  index.add(kPlays);
  for (const auto& [xpath, expected] : cases) {
    CAPTURE(xpath);
    CHECK(joined_answer(index.latest(), xpath) == expected);
    CHECK(index.latest().query(xpath).count() == answer(index.latest(), xpath).size());
  }
}

std::string plan_after_running(const Snapshot& snapshot, const std::string& xpath) {
  Results results = snapshot.query(xpath);
  while (results.next()) continue;
  return results.explain();
}

TEST_CASE("sequences, loops and operators") {
  check_answers({
      {"(1, (), (2, 3), 'it''s', 1.5e2) (: a (: nested :) comment :)", "1 2 3 it's 150"},
      {"(3 to 1, 2 to 4)[. != 3], (1 to 1e12)[last()], count(1 to 1e12)", "2 4 1000000000000 1000000000000"},
      {"for $a in 1 to 2, $b in $a to 2 return $a || $b", "11 12 22"},
      {"let $a := 1, $a := $a + 1 return if ($a eq 2) then 'two' else ()", "two"},
      {"every $n in () satisfies false(), some $l in //l satisfies $l = 'alone'", "true true"},
      {"-7 idiv 2, 'a' lt 'B', () eq 1, 'b' => upper-case() => concat('!')", "-3 false B!"},
      {"(//l)[1] is (//sp)[1]/l, (//l)[1] << (//l)[4], (//l)[1] >> (//l)[4]", "true true false"},
      {"(//l except //sp[1]/l)/string(@n), count(//l intersect //*[@n > 1])", "2 3 2"},
      {"//sp/count(l), //l ! position()", "1 2 1 1 2 3 4"},
      {"(//l[2], //role)/name(), reverse(//role)/@id/string()", "l role role role k f k"},
      {"count(//element(l)/attribute()), count(//l/ancestor::document-node())", "4 2"},
      {"for $a in /play, $b in /play[@year < $a/@year] return $a/@year - $b/@year", "7"},
      {"/play/count(//l), for $p in /play return count(//l)", "3 1 4 4"},
      {"'12' cast as xs:integer + xs:integer(3.9), '1.5' castable as xs:integer, xs:boolean('0')",
       "15 false false"},
      {"//l[@n castable as xs:integer][xs:integer(@n) gt 2]/string()", "and more"},
      {"count(/play[@year > 1800]//l[xs:integer(@n) > 1])", "2"},
      {"for $w in ('jest', 'alone') return //l[. contains text {$w}]/@n/string()", "2 i"},
  });
}

TEST_CASE("functions of sequences and nodes") {
  check_answers({
      {"head(5 to 9), tail(1 to 3), reverse(1 to 2), subsequence(1 to 9, 1.5, 2)", "5 2 3 2 1 2 3"},
      {"index-of((1, 'a', 1), 1), insert-before((1, 2), 2, 'x'), remove(1 to 3, 2)", "1 3 1 x 2 1 3"},
      {"sort((10, 9, number('x'))), sort(//role)/string()", "NaN 9 10 Fool King Knight"},
      {"distinct-values((1, '1', 1.0, //role/@id, 'k'))", "1 1 k f"},
      {"max(('a', 'b')), min((3, //l/@n[. > 1])), avg(()), sum((), 'none'), sum(//sp/count(l))",
       "b 2 none 4"},
      {"deep-equal(//x[1], //x[2]), deep-equal(//x[1], //x[3]), deep-equal((1, 'a'), (1, 'a'))",
       "true false true"},
      {"outermost(//sp | //l)/name(), innermost(//sp[2] | //l[2] | //l[2]/@n)/name()", "sp sp sp n"},
      {"//y ! has-children(), root((//l)[4])/*/data(@year)", "false false true 1799"},
  });
}

TEST_CASE("functions of text, numbers and dates") {
  check_answers({
      {"tokenize(' a  b '), string-join(tokenize(',a,,b', ','), '|')", "a b |a||b"},
      {R"(replace('abcd', '(ab)|(a)', '[$1|$2]\$'), replace('a.b', '.', '$', 'q'), replace('ab', '(a)', '$12'))",
       "[ab|]$cd a$b a2b"},
      {R"(replace('é x', '\b', '|'), replace('aaa', '^a', 'b'))", "é |x| baa"},
      {R"(replace('abcdeI', '[a-z-[aeiou-[e]]]', '.'), replace('aIB', '[a-z-[I]]', '.', 'i'))", "a....I .I."},
      {R"(replace('aβ٣_-', '[\p{IsGreek}\d]', '.'), replace('1a:b c', '\i\c*', 'N'), matches('A', '(?i)a'))",
       "a.._- 1N N true"},
      {"compare('a', 'b'), compare((), 'b'), contains-token(//sp/@who, ' #f '), contains-token('ab', 'a')",
       "-1 true false"},
      {"string-to-codepoints('aé'), codepoints-to-string((97, 233)), encode-for-uri('a é/~')",
       "97 233 aé a%20%C3%A9%2F~"},
      {"string-length(normalize-unicode('é', 'nfd')), normalize-unicode('ﬁ', 'NFKC')", "2 fi"},
      {"abs(-2), round(-2.5, 0), round(2.675, 2), round(995, -1), round-half-to-even(0.125, 2)",
       "2 -2 2.68 1000 0.12"},
      {"format-number(1234567.891, '#,##0.00'), format-number(-0.256, '0.0%;(0.0%)'), format-number(0.5, "
       "'#')",
       "1,234,567.89 (25.6%) 0"},
      {"format-number(12345.678, '0.00e00'), format-number(123456789, '###,##,00'), format-number(0.2, "
       "'#.#')",
       "1.23e04 12345,67,89 .2"},
      {"/play/month-from-date(@on), day-from-dateTime(xs:dateTime('1999-12-31T23:00:00-05:00'))", "3 31"},
  });
}

TEST_CASE("errors in evaluation have a place and the W3C's code") {
  TestIndex index;
  index.add(kPlays);
  for (const auto& [xpath, cause] : Cases{
           {"1 + xs:integer((//l)[4]/@n)", "column 5 "},
           {"//l/xs:integer(@n)", "FORG0001"},
           {"//l eq 'a'", "XPTY0004"},
           {"1 idiv 0", "FOAR0001"},
           {"if (1, 2) then 1 else 2", "FORG0006"},
           {"//sp/(l, 1)", "XPTY0018"},
           {"(//l, 1)/..", "XPTY0019"},
           {"exactly-one(//l)", "FORG0005"},
           {"tokenize('a', 'x*')", "FORX0003"},
           {"replace('a', 'a', '$')", "FORX0004"},
           {"matches('a', '(' || 'a')", "FORX0002"},
           {"format-number(1, '#0#')", "FODF1310"},
           {"codepoints-to-string(0)", "FOCH0001"},
           {"let $a := string-join((1 to 1000) ! 'aaaaaaaaaa') return replace($a, 'a', $a)",
            "limit of 32 MiB"},
           {"let $a := string-join((1 to 99999) ! 'aaaaaaaaaa') return reverse((1 to 999) ! $a)",
            "limit of 512 MiB"},
       }) {
    CAPTURE(xpath);
    CHECK_THROWS_WITH(answer(index.latest(), xpath), Contains(cause));
  }
}

TEST_CASE("every loop streams, and can be cancelled") {
  TestIndex index;
  index.add(kPlays);
  Results endless = index.latest().query("for $i in 1 to 1e12 return //role ! ($i || .)");
  CHECK(to_string(endless.next().value()) == "1King");
  for (const char* xpath : {"sum(1 to 1e12)", "every $i in 1 to 1e12 satisfies $i", "(1 to 1e12)[. < 0]",
                            "sort(1 to 1e12)", "for $a in //*, $b in //*, $c in //*, $d in //* return ()"}) {
    CAPTURE(xpath);
    CHECK_THROWS_WITH(answer(index.latest(), xpath, {.cancelled = [] { return true; }}),
                      Contains("cancelled"));
  }
}

TEST_CASE("a short loop probes the indexes, and a long one makes a hash table") {
  std::string xml = "<r>";
  for (int i = 0; i < 2000; ++i)
    xml += "<e id='k" + std::to_string(i) + "' to='k" + std::to_string(2 * i) + "'/>";
  TestIndex index;
  index.add("d", xml + "</r>");
  const Snapshot snapshot = index.latest();

  CHECK_THAT(plan_after_running(snapshot, "for $k in ('k1', 'k2', 'k3') return //e[@id = $k]"),
             Contains("attribute index") && Contains("estimated 1, actual 1") &&
                 Contains("planned for 3 values") && !Contains("hash join"));
  CHECK_THAT(plan_after_running(snapshot, "for $i in 1 to 3 return $i + count(//e)"),
             Contains("computed once: count(//e)"));
  CHECK_THAT(plan_after_running(snapshot, "//e[@to = ancestor::r//e/@id]"),
             Contains("computed once for each ancestor::r"));
  for (const std::string join :
       {"for $a in //e return //e[@id = $a/@to]", "for $a in //e return //e[lower-case(@id) = $a/@to]",
        "for $a in //e return $a/../e[@id = $a/@to]",
        "let $all := //e return for $a in $all return $all[@id = $a/@to]",
        "for $a in //e, $b in //e return if ($a/@to = $b/@id) then $b else ()"}) {
    CAPTURE(join);
    CHECK(snapshot.query(join).count() == 1000);
    CHECK_THAT(plan_after_running(snapshot, join), Contains("tables: 1; rows: 2000;"));
  }
}

TEST_CASE("a sequence of nodes can be grouped, and a key may be a sequence") {
  TestIndex index;
  index.add(kPlays);
  const std::vector<Results::Group> groups =
      index.latest().query("for $l in //l return $l/..").group_by("tokenize(@who)");
  REQUIRE(groups.size() == 2);
  CHECK((groups[0].value == "#f" && groups[0].count == 3 && groups[1].count == 2));
}

}  // namespace
}  // namespace xylem::test
