// What counts as a word, in the scripts and the markup that real corpora have.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "formats/config/config.h"
#include "tests/reader/search/documents.h"
#include "tests/reader/search/random_corpus.h"

namespace xylem::test {
namespace {

Documents paragraphs(const std::string& settings, std::vector<std::string> texts) {
  for (std::string& text : texts) text.insert(0, "<p>").append("</p>");
  return {settings, texts};
}

std::string preset(std::string_view name) { return std::string(formats::preset_text(name)); }

uint64_t containing(Documents& documents, const std::string& selection) {
  return documents.index().latest().query("/p[. contains text " + selection + ']').count();
}

TEST_CASE("the stemmer sees accents, and a query needs none") {
  for (const auto& [language, text, query] : {std::tuple("spanish", "informaciones", "información"),
                                              {"spanish", "información", "informacion"},
                                              {"portuguese", "informações", "informação"},
                                              {"french", "aimée", "aimer"},
                                              {"russian", "новый", "новая"},
                                              {"hungarian", "házból", "ház"}}) {
    CAPTURE(language, text, query);
    Documents documents = paragraphs(fmt::format("language = '{}'", language), {text, "other"});
    CHECK(documents.found(query) == "a");
    CHECK(containing(documents, fmt::format("'{}' using stemming", query)) == 1);
  }
  Documents documents = paragraphs("language = 'spanish'", {"información", "informaciones"});
  CHECK(documents.found("informacion") == "ab");
  CHECK(documents.ranked("informacion", {.no_stem = true}) == "a");
  CHECK(documents.found("informacio*") == "ab");
  CHECK(documents.found("informacon~1") == "a");
  CHECK(containing(documents, "'informacion'") == 1);
}

TEST_CASE("a word is found without the marks that people do not type") {
  const std::string settings = GENERATE("", "language = 'english'");
  Documents documents =
      paragraphs(settings, {"אֱלֹהִ֑ים", "كَتَبَ", "ἀρχῇ", "Saʿdiya", "Łódź", "Œuvre", "कल", "काल"});
  std::string names;
  for (const char* query : {"אלהים", "كتب", "αρχη", "sadiya", "lodz", "oeuvre", "कल", "काल"})
    names += documents.found(query);
  CHECK(names == "abcdefgh");
  CHECK(paragraphs("keep_accents = true", {"Łódź", "lodz"}).found("lodz") == "b");
}

TEST_CASE("a symbol after a name counts") {
  Documents documents = paragraphs("", {"loops in C", "loops in C#.", "(C++) loops", "c#top i++j"});
  CHECK(documents.ranked("c#").front() == 'b');
  CHECK(documents.ranked("c++").front() == 'c');
  CHECK(documents.found("+c#") == "b");
  CHECK(documents.found("c") == "abcd");
  CHECK(documents.found("loops -c++") == "ab");
}

TEST_CASE("a Korean word matches without its particle, and best at the start of a word") {
  Documents documents = paragraphs(
      "language = 'korean'",
      {"인증은 필요하다", "인증 설정", "프로그램 프로그램", "로그를 남기는 방법", "결과", "XML은"});
  CHECK(documents.found("인증을") == "ab");
  CHECK(documents.ranked("인증을", {.no_stem = true}).empty());
  CHECK(documents.ranked("로그") == "dc");
  CHECK(documents.found("결과를") == "e");
  CHECK(documents.found("XML을") == "f");
  CHECK(containing(documents, "'로그'") == 2);
}

TEST_CASE("TEI's breaks and marks leave a word whole") {
  Documents documents = paragraphs(
      preset("tei"), {"navi<lb break='no'/>gation", "navi-\n  <pb break='no'/><fw>12</fw> gation",
                      "navi<corr>g</corr>ation", "navi<lb/>gation", "grey <fw>Page 12</fw> harbour"});
  CHECK(documents.found("navigation") == "abc");
  CHECK(documents.found("navi") == "d");
  CHECK(documents.snippet("\"grey harbour\"") == "{grey harbour}");
  CHECK(documents.found("page").empty());
  CHECK(documents.hits("navigation").at(1).node.plain_text() == "navigation");
  CHECK(containing(documents, "'navigation'") == 3);
}

TEST_CASE("the number of a note hides no word, and an exponent stays in its unit") {
  Documents documents = paragraphs(preset("jats"), {"cortisol<sup>3,4</sup>", "cortisol<sup>12</sup> rose",
                                                    "CO<sub>2</sub>", "5 m<sup>2</sup>", "<sup>13</sup>C"});
  CHECK(documents.found("cortisol") == "ab");
  CHECK(documents.found("co2 m2 13c") == "cde");
}

TEST_CASE("phrases run on across ruby glosses and from attribute to attribute") {
  Documents ruby = paragraphs("inline = ['ruby', 'rt']\nskip = ['rt']",
                              {"<ruby>図<rt>と</rt>書<rt>しょ</rt>館<rt>かん</rt></ruby>"});
  CHECK(ruby.found("図書館") == "a");
  CHECK(ruby.found("しょ").empty());
  CHECK(ruby.hits("図").at(0).node.plain_text() == "図書館");
  Documents scans = paragraphs("text_attributes = ['@w', '@v']",
                               {"<s w='night'/><sp/><s w='ferry'/>", "<s w='night'/><s v='ferry'/>",
                                "<l><s w='night'/></l><s w='ferry'/>"});
  CHECK(scans.found("\"night ferry\"") == "a");
}

TEST_CASE("HTML in a value is searched by its text") {
  Documents documents("text_attributes = ['@Body']\nhtml = ['@Body', 'd']",
                      {"<r Body='&lt;p>see &lt;a rel=\"nofollow\">caf&amp;eacute;&lt;/a>&lt;/p>&lt;p>now'/>",
                       "<d><![CDATA[un<b>tie</b>d <script>hidden()</script> if a<b]]></d>"});
  CHECK(documents.found("nofollow hidden script").empty());
  CHECK(documents.snippet("\"see cafe\"") == "{see café} now");
  CHECK(documents.hits("untied").at(0).node.plain_text() == "untied if a<b");
  CHECK(documents.found("+untied +\"a b\"") == "b");
}

TEST_CASE("wildcards and plain queries") {
  Documents documents = paragraphs("", {"test", "text", "tést it", "teat-cup", "tempt"});
  CHECK(documents.found("te?t") == "abcd");
  CHECK(documents.found("te??t") == "e");
  CHECK(documents.found("test?") == "ac");
  CHECK(documents.found("te\\?t").empty());
  CHECK(documents.ranked("-text (\"AND *", {.plain = true}) == "b");
}

TEST_CASE("a range takes numbers and dates, however they are written") {
  Documents documents("",
                      {"<d on='2020-06-30 23:00'><y>1992</y></d>", "<d on='2020-07-01'><y> 1993 </y>to</d>",
                       "<d on='June'><y>1.994e3</y></d>", "<d><y>19<b>95</b></y></d>"});
  CHECK(documents.found("y:[1992 TO 1994]") == "abc");
  CHECK(documents.found("y:{1992 TO 1994}") == "b");
  CHECK(documents.found("y:[1994 TO *]") == "cd");
  CHECK(documents.found("+to +y:>1992") == "b");
  CHECK(documents.found("on:[2020 TO 2020-06]") == "a");
  CHECK(documents.found("on:>\"2020-06-30 23:00\"") == "b");
  CHECK(documents.found("[1992 TO 1994]") == "ab");
  CHECK_THROWS_WITH(documents.found("y:[a TO b]"), Catch::Contains("two numbers or two dates"));
}

TEST_CASE("a field may be a column") {
  Documents documents(
      "[column]\nheading = \"f[@tag='245']\"\nyear = { path = \"f[@tag='260']/y\", type = 'integer' }",
      {"<r><f tag='245'>whale</f><f tag='260'><y>1851</y></f></r>",
       "<r><f tag='245'>sea</f><f tag='500'>whale <y>1851</y></f></r>"});
  CHECK(documents.found("heading:whale") == "a");
  CHECK(documents.found("year:[1850 TO 1859]") == "a");
  CHECK(documents.found("y:[1850 TO 1859]") == "ab");
}

TEST_CASE("a range finds what a comparison finds, also after edits") {
  RandomCorpus random;
  TestIndex index;
  const auto element = [&] {
    return fmt::format("<e n='{}'>{}{}</e>", random.below(20), random.below(20),
                       random.one_of({"", "", ".5", "e-1", "<!---->", "x"}));
  };
  for (size_t i = 0; i < 30; ++i)
    index.writer().add(std::to_string(i), "<d>" + element() + element() + "</d>");
  index.writer().commit();
  for (size_t i = 0; i < 20; ++i) {
    index.edit(std::to_string(random.below(30)), {Edit::Verb::prepend, "/", element()});
    const size_t low = random.below(20), high = low + random.below(9);
    const auto [field, value] = i % 2 == 0 ? std::pair("e", ".") : std::pair("n", "@n");
    const std::string words = fmt::format("{}:[{} TO {}}}", field, low, high);
    const Snapshot now = index.latest();
    CAPTURE(words);
    REQUIRE(now.count_hits(words, {.in = "//e"}) ==
            now.query(fmt::format("//e[{0} + 0 >= {1}][{0} + 0 < {2}]", value, low, high)).count());
  }
}

TEST_CASE("a value that is no date gets a hint") {
  std::string dates = repeated("<s at='2022-04-03'>2022-04-03</s>", 40);
  Documents documents(
      "", {"<r>" + dates + "<s at='3 April'>soon</s><u at='2022-01-01'>some time in spring</u></r>"});
  const auto hints = [&](const std::string& xpath) {
    std::string all;
    for (const std::string& hint : documents.index().latest().query(xpath).hints()) all += hint;
    return all;
  };
  CHECK_THAT(hints("//s[@at > xs:date('2022-04-01')]"), Catch::StartsWith("'3 April' in @at is no date"));
  CHECK_THAT(hints("/r[xs:date('2022-04-01') < s]"), Catch::StartsWith("'soon' in s"));
  CHECK_THAT(hints("count(//u[xs:date(.) > xs:date('2022-04-01')])"),
             Catch::StartsWith("'some time in spring'"));
  CHECK(hints("//u[@at > xs:date('2022-04-01')]").empty());
  CHECK(hints("//s[@at = 'x']").empty());
}

TEST_CASE("edits amid joined words give the words of a fresh index, and snippets mark them") {
  const std::string settings =
      "inline = ['i', 'sup', 'fw']\nskip = ['fw', 'note']\njoin = \"lb[@break='no']\"\nnote_marks = 'sup'";
  RandomCorpus random;
  const auto element = [&] {
    return random.one_of({"<lb break='no'/>", "<lb/>", "<i>ab</i>", "<i> </i>", "<sup>1</sup>", "<fw>ab</fw>",
                          "<note>ab</note>", "<i>c<lb break='no'/></i>"});
  };
  std::string xml = "<p>";
  for (size_t i = 0; i < 60; ++i) xml += random.one_of({"ab", "c", "ab-", " ", " ab ", ""}) + element();
  TestIndex edited(settings);
  edited.add("a", xml + "</p>");
  for (size_t i = 0; i < 25; ++i) {
    const std::string target = fmt::format("/p/*[{}]", 1 + random.below(30));
    edited.edit("a", i % 3 == 0 ? Edit{Edit::Verb::remove, target}
                                : Edit{i % 3 == 1 ? Edit::Verb::insert_after : Edit::Verb::replace, target,
                                       element()});
    Documents fresh(settings, {edited.latest().document("a").node().bytes()});
    for (const std::string word : {"ab", "c", "abab", "abc", "cab", "ab1", "1"}) {
      CAPTURE(word, edited.latest().document("a").node().bytes());
      const std::vector<Hit> hits = edited.latest().search(word, {.in = "//*", .limit = 99});
      REQUIRE(lines_of(hits) == lines_of(fresh.hits(word, {.in = "//*", .limit = 99})));
      for (const Hit& hit : hits) {
        REQUIRE(!hit.matches.empty());
        REQUIRE(hit.snippet.substr(hit.matches[0].begin, hit.matches[0].end - hit.matches[0].begin) == word);
      }
    }
  }
}

}  // namespace
}  // namespace xylem::test
