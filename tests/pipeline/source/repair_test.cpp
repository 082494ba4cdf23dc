// Input with the faults that `repair` reads.
#include <catch2/catch.hpp>
#include <random>

#include "formats/text/transcoder.h"
#include "tests/pipeline/source/collect.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

using Catch::Contains;

/// A piece of text as a careless program writes it, and as it should have been written.
struct Spelling {
  std::string careless;
  std::string sound;
  uint64_t repairs = 1;
};

const std::vector<Spelling>& spellings() {
  static const std::vector<Spelling> all = {{"& ", "&amp; "},
                                            {"AT&T ", "AT&amp;T "},
                                            {"?a=1&b=2;", "?a=1&amp;b=2;"},
                                            {"&;", "&amp;;"},
                                            {"&#x;", "&amp;#x;"},
                                            {"&#12a;", "&amp;#12a;"},
                                            {"&—x;", "&amp;—x;"},
                                            {"&#x0E;", "&#xFFFD;"},
                                            {"&#0;", "&#xFFFD;"},
                                            {"&#xFFFF;", "&#xFFFD;"},
                                            {"&#99999999999;", "&#xFFFD;"},
                                            {"&#55357;&#56832;", "😀"},
                                            {"&#xD83D;&#xDE00;", "😀"},
                                            {"&#55357;&#65;", "&#xFFFD;A"},
                                            {"&#56832;", "&#xFFFD;"},
                                            {"\x0B", "&#xFFFD;"},
                                            {std::string(1, '\0'), "&#xFFFD;"},
                                            {"\xEF\xBF\xBE", "&#xFFFD;"},
                                            {"&amp;&e;&#233;ａ\r\n", "&amp;&e;&#233;ａ\r\n", 0},
                                            {"plain words ", "plain words ", 0}};
  return all;
}

Spelling random_document(std::mt19937_64& random, size_t elements) {
  Spelling document{"", "", 0};
  const auto add = [&](const Spelling& piece) {
    document.careless += piece.careless;
    document.sound += piece.sound;
    document.repairs += piece.repairs;
  };
  const auto add_markup = [&](const std::string& markup) { add({markup, markup, 0}); };
  const auto add_text = [&] {
    for (size_t count = random() % 4; count > 0; --count) add(spellings()[random() % spellings().size()]);
  };
  add_markup("<!DOCTYPE s SYSTEM 'x?a&b' [<!ENTITY e 'é'>]><s>");
  for (; elements > 0; --elements) {
    add_markup("<r t='");
    add_text();
    add_markup("'>");
    add_text();
    add({"<![CDATA[& &#1;\x01]]><!--&\x01--><?p &#1;?>", "<![CDATA[& &#1;\uFFFD]]><!--&\uFFFD--><?p &#1;?>",
         2});
    add_text();
    add_markup("</r>");
  }
  add_markup("</s>");
  return document;
}

TEST_CASE("a repaired document has the nodes of the sound one, and its own bytes") {
  std::mt19937_64 random(seed());
  for (size_t round = 0; round < 200; ++round) {
    const Spelling document = random_document(random, round < 2 ? 12'000 : 1 + round % 40);
    const std::string bytes = round % 2 == 0
                                  ? document.careless
                                  : formats::Encoder("UTF-16LE").encode("\uFEFF" + document.careless).value();
    INFO(document.careless.substr(0, 2000));
    const Parsed repaired = parse_bytes(bytes, {.repair = true});
    REQUIRE(repaired.error.empty());
    REQUIRE((repaired.documents.at(0).source == bytes));
    REQUIRE((repaired.documents[0].nodes == parse_bytes(document.sound).documents.at(0).nodes));
    REQUIRE(repaired.report.repairs == document.repairs);
  }
}

TEST_CASE("a fault is read wherever the slices for Expat happen to end") {
  for (size_t shift = 0; shift < 24; ++shift) {
    // After the first element of a file, the slices begin at 2 KiB.
    const std::string blanks(2048 - 23 + shift, ' ');
    const Parsed parsed =
        parse_bytes("<r/><r>" + blanks + "&#xD83D;&#xDE00;\xEF\xBF\xBF&lt;" + std::string(600, ' ') + "</r>",
                    {.record = {"r"}, .repair = true});
    REQUIRE(parsed.documents.at(1).nodes == "(r)[" + blanks + "😀\uFFFD<" + std::string(600, ' ') + "](/)");
  }
}

TEST_CASE("a refusal points to --repair just where that helps") {
  for (const Spelling& spelling : spellings()) {
    if (spelling.repairs == 0) continue;
    INFO(spelling.careless);
    CHECK_THAT(parse_bytes("<root>\n" + spelling.careless + "</root>").error,
               Contains("d.xml:2:") && Contains("--repair"));
    CHECK_THAT(parse_bytes("<root a='" + spelling.careless + "'/>").error, Contains("--repair"));
  }
  const std::string padded = "<root/>\n\x1A" + std::string(2000, '\0');
  CHECK_THAT(parse_bytes(padded).error, Contains("--repair"));
  CHECK(parse_bytes(padded, {.repair = true}).documents.at(0).source == padded);

  for (const char* broken : {"<r>a < b</r>", "<r\x01/>", "<r & a='1'/>", "<r>\xFF</r>", "<r>&"})
    CHECK_THAT(parse_bytes(broken, {.repair = true}).error, Contains("d.xml:1:") && !Contains("--repair"));
  CHECK_THAT(parse_bytes("<r/>", {.strict = true, .repair = true}).error, Contains("only one"));
}

TEST_CASE("the limits count repaired text") {
  const std::string xml = "<s><r>" + std::string(100, '&') + "</r></s>";
  CHECK_THAT(parse_bytes(xml, {.repair = true, .limits = {.node_bytes = 400}}).error,
             Contains("--limit-node"));
  CHECK_THAT(parse_bytes(xml, {.record = {"r"}, .repair = true, .limits = {.record_bytes = 400}}).error,
             Contains("--limit-record"));
}

}  // namespace
}  // namespace xylem::test
