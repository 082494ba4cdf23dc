#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <cmath>

#include "tests/reader/search/documents.h"

namespace xylem::test {
namespace {

TEST_CASE("stop words are left out unless they are all there is, or in a phrase") {
  Documents documents("language = 'english'",
                      {"<p>the cats</p>", "<p>a cat sat</p>", "<p>to be or not to be</p>"});
  CHECK(documents.found("What's the cat to be?") == "ab");
  CHECK(documents.found("to be") == "c");
  CHECK(documents.found("the -sat") == "a");
  CHECK(documents.found("\"the cat\"") == "a");
  CHECK(Documents("language = 'german'", {"<p>für</p>", "<p>Häuser</p>"}).found("FÜR Haus") == "b");
  CHECK(Documents("stop_words = ['Cat']", {"<p>the</p>", "<p>cat</p>"}).found("the cat") == "a");
}

TEST_CASE("brackets, operators and punctuation") {
  Documents documents(
      "", {"<p>red fox</p>", "<p>red hen</p>", "<p>covid-19 hen</p>", "<p>19 at http://fox.org</p>"});
  CHECK(documents.found("red AND (fox OR owl)") == "a");
  CHECK(documents.found("hen AND (NOT red)") == "c");
  CHECK(documents.found("(+red +hen) (+fox -red)") == "bd");
  CHECK(documents.found("red -(+fox +hen)") == "ab");
  CHECK(documents.found("-red").empty());
  CHECK(documents.found("?").empty());
  CHECK(documents.found("covid-19") == "cd");
  CHECK(documents.found("19 -covid-19") == "d");
  CHECK(documents.ranked("http://fox.org") == "da");
  CHECK(documents.found("\"fox red\"~1").empty());
  CHECK(documents.found("\"fox red\"~2") == "a");
}

TEST_CASE("unspaced scripts are found by substring") {
  Documents documents("", {"<p>구조 검색을 지원</p>", "<p>XML문서의 검사 색</p>", "<p>東京都の図書館</p>"});
  CHECK(documents.found("검색") == "a");
  CHECK(documents.found("검") == "ab");
  CHECK(documents.found("書店").empty());
  CHECK(documents.snippet("図書館 東") == "{東}京都の{図書館}");
}

TEST_CASE("a field may be a path or a text attribute") {
  Documents documents(
      "text_attributes = ['@Title', '@Body']",
      {"<row Title='red fox' Id='hen' Body='old hen'/>", "<row Body='fox'><by><name>hen</name></by></row>"});
  CHECK(documents.found("Title:fox") == "a");
  CHECK(documents.found("row/@Body:fox") == "b");
  CHECK(documents.found("Title:hen").empty());
  CHECK(documents.found("by/name:hen") == "b");
  CHECK(documents.snippet("old") == "red fox {old} hen");
}

TEST_CASE("a wide prefix is not cut short") {
  std::string words;
  for (int i = 0; i < 5000; ++i) words += fmt::format("<w>x{}</w>", i);
  Documents documents("", {"<p>" + words + "</p>"});
  CHECK(documents.index().latest().count_hits("x*", {.in = "//w"}) == 5000);
}

TEST_CASE("a word that was deleted has no bearing on a prefix") {
  const std::vector<std::string> kept{"<p>run</p>", "<p>run run</p>", "<p>runner</p>"};
  Documents edited("language = 'english'", {kept[0], kept[1], kept[2], "<p>running</p>"});
  edited.index().writer().remove("d");
  edited.index().writer().commit();
  CHECK(edited.hits("runn*").at(0).score ==
        Documents("language = 'english'", kept).hits("runn*").at(0).score);
}

TEST_CASE("snippets show the best passage") {
  const std::string filler = repeated("<p>lorem ipsum dolor sit amet</p>", 400);
  Documents documents("inline = ['i', 'sub']\nskip = ['note']",
                      {"<d><p>One fox.</p>" + filler +
                           "<p>The red\n   <i>fox</i>, (a <b>hunter</b>) ran.</p>" + filler + "</d>",
                       "<d><h>Water</h><p>is H<sub>2</sub>O<note>not shown</note>&amp; <![CDATA[<ice>]]> "
                       "<i>melt</i>ed.</p></d>"});
  const std::string passage = documents.snippet("red fox");
  CHECK_THAT(passage, Catch::StartsWith("…The {red} {fox}, (a hunter) ran. lorem"));
  CHECK((passage.starts_with("…") && passage.ends_with("…") && passage.size() < 250));
  CHECK(documents.snippet("h2o melted") == "Water is {H2O} & <ice> {melted}.");
  CHECK(documents.snippet("\"water is\"") == "{Water is} H2O & <ice> melted.");
  CHECK(documents.snippet("\"water h2o\"~1") == "{Water} is {H2O} & <ice> melted.");
  CHECK(documents.snippet("hunter", {.in = "//b"}) == "{hunter}");
}

TEST_CASE("a snippet prefers weighty text, different words and near ones") {
  const std::string filler = "<p>" + repeated("lorem ipsum ", 40) + "</p>";
  const auto snippet = [&](const std::string& first, const std::string& second) {
    return Documents("[weight]\nref = 0.25\nh = 3", {"<d>" + first + filler + second + filler + "</d>"})
        .snippet("red fox");
  };
  CHECK_THAT(snippet("<ref>Red fox</ref>", "<p>A red and old fox</p>"), Catch::StartsWith("…A {red}"));
  CHECK_THAT(snippet("<h>Fox</h><p>fox fox fox</p>", "<p>A red and old fox</p>"),
             Catch::StartsWith("…A {red}"));
  CHECK_THAT(snippet("<p>Red and old fox</p>", "<p>A red fox</p>"), Catch::StartsWith("…A {red}"));
  CHECK_THAT(snippet("", "<ref>Red</ref><p>A fox</p>"), Catch::StartsWith("…A {fox}"));
}

TEST_CASE("a snippet keeps to sentences, and gives every script as much to read") {
  const std::string sentence = "It was a long and cold night, e.g. for J. Doe. ";
  Documents documents(
      "", {"<p>" + repeated(sentence, 9) + "Then came a fox. " + repeated(sentence, 9) + "</p>",
           "<p>" + repeated("春天来了花都开了。", 30) + "狐狸来了。" + repeated("春天来了花都开了。", 30) +
               "</p>",
           "<p><n>owl</n><n>.5</n></p>"});
  CHECK(documents.snippet("fox") ==
        "…Then came a {fox}. " + sentence + sentence.substr(0, sentence.size() - 1) + "…");
  CHECK(documents.snippet("狐狸") == "…{狐狸}来了。" + repeated("春天来了花都开了。", 9) + "…");
  CHECK(documents.snippet("owl") == "{owl} .5");
}

TEST_CASE("the model context adds the document, the parent and the headings") {
  Documents documents("", {"<d><s><h>fox</h><p>red cub</p><p>red den</p></s><s><p>red hen</p></s></d>",
                           "<d><s><p>red</p><p>owl</p></s></d>"});
  const auto saturated = [](double count, double length, double average, double b) {
    return count * 2.2 / (count + 1.2 * (1 - b + b * length / average));
  };
  const auto idf = [](double all, double holders) {
    return std::log(1 + (all - holders + 0.5) / (holders + 0.5));
  };
  const double red = idf(6, 4), fox = idf(6, 1);
  const double own = red * saturated(1, 2, 8.0 / 5, 0.4);
  const double document = idf(2, 2) * saturated(3, 7, 4.5, 0.75) + idf(2, 1) * saturated(1, 7, 4.5, 0.75);
  const double parent = red * saturated(2, 5, 3, 0.75) + fox * saturated(1, 5, 3, 0.75);
  const std::vector<Hit> hits =
      documents.hits("red fox", {.in = "//p", .model = Model::context, .explain = true});
  REQUIRE(hits.size() == 4);
  CHECK(hits[0].score == Approx(own + 2 * document + 0.25 * parent + 0.25 * 2.2 * fox));
  CHECK(hits[2].score == Approx(own + 2 * document + 0.25 * red * saturated(1, 2, 3, 0.75)));
  CHECK_THAT(hits[0].explanation, Catch::Contains("for the headings above it"));
  CHECK(documents.ranked("red fox", {.in = "//p"}).front() == 'b');
  CHECK(documents.hits("red", {.model = Model::context}).at(0).score == documents.hits("red").at(0).score);
}

TEST_CASE("a focused search picks the passage that is about the words") {
  const std::string filler = repeated("<p>" + repeated("lorem ipsum ", 20) + "</p>", 50);
  Documents documents("", {"<d><body><sec>" + filler + "<p>a red hen</p></sec><sec>" + filler +
                           "<box><p>the <i>red fox</i> is a fox</p></box></sec></body></d>"});
  const std::vector<Hit> hits = documents.hits("red fox", {.focused = true});
  REQUIRE(hits.size() == 2);
  CHECK(hits[0].node.text() == "the red fox is a fox");
  CHECK(hits[0].node.name() == "p");
  CHECK(hits[1].node.text() == "a red hen");
}

TEST_CASE("feedback adds words of the best hits, and keeps exclusions") {
  Documents documents("", {"<p>vixen fox</p>", "<p>fox den</p>", "<p>fox cub</p>", "<p>owl</p>"});
  CHECK(documents.ranked("vixen -cub", {.feedback = true}) == "ab");
  CHECK(documents.ranked("+vixen", {.feedback = true}) == "a");
}

TEST_CASE("an explanation adds up to the score") {
  Documents documents("", {"<d><t>fox</t><p>red fox</p></d>", "<d>hen</d>"});
  const Hit hit = documents.hits("fox^2 red owl", {.weights = {{"t", 3}}, .explain = true}).at(0);
  CHECK(hit.explanation ==
        "2.7346 bm25 among 2 documents; length 3, average 2.0 for d\n"
        "  2.1592 fox: frequency 4, idf 0.6931, boost 2\n"
        "  0.5754 red: frequency 1, idf 0.6931");
  CHECK(hit.score == Approx(2.1592 + 0.5754).epsilon(1e-4));
}

TEST_CASE("a match counts for every ancestor, however deep it lies") {
  Documents documents("", {repeated("<e>red fox ", 200) + repeated("</e>", 200)});
  const SearchOptions options{
      .in = "//e", .model = Model::decay, .limit = 1000, .decay = 1, .snippets = false};
  const std::vector<Hit> hits = documents.hits("\"red fox\"", options);
  REQUIRE(hits.size() == 200);
  CHECK(hits.front().score == Approx(200 * hits.back().score));
}

TEST_CASE("wrong options are refused") {
  Documents documents("", {"<p id='1'>fox</p>"});
  CHECK_THROWS_WITH(documents.hits("fox", {.in = "//@id"}), Catch::Contains("only elements"));
  CHECK_THROWS_WITH(documents.hits("fox", {.in = "//p", .focused = true}), Catch::Contains("either"));
  CHECK_THROWS_WITH(documents.hits("fox", {.decay = 1.5}), Catch::Contains("from 0 to 1"));
  CHECK_THROWS_WITH(documents.hits("fox", {.weights = {{"p", -1}}}), Catch::Contains("0 or more"));
}

}  // namespace
}  // namespace xylem::test
