#include <catch2/catch.hpp>

#include "formats/config/config.h"
#include "tests/pipeline/source/collect.h"

namespace xylem::pipeline {
namespace {

/// The names of the documents that a preset makes of `text`, or the error.
std::string cut(std::string_view preset, const std::string& text) {
  const formats::Config config = formats::parse_config(formats::preset_text(preset), "preset");
  const test::Parsed parsed = test::parse_bytes(text, {.record = *config.record,
                                                       .key = *config.key,
                                                       .name_template = config.name.value_or(""),
                                                       .deletion = config.deletion.value_or("")});
  return parsed.error.empty() ? parsed.names() : parsed.error;
}

TEST_CASE("the pubmed preset takes articles, books and deletions of both editions") {
  const std::string citation =
      "<MedlineCitation><PMID>1</PMID><Cites><PMID>9</PMID></Cites></MedlineCitation>";
  const std::string deletions = "<DeleteCitation><PMID>3</PMID><PMID>4</PMID></DeleteCitation>";
  CHECK(cut("pubmed", "<MedlineCitationSet>" + citation + deletions + "</MedlineCitationSet>") == "1 -3 -4");
  CHECK(
      cut("pubmed", "<PubmedArticleSet><PubmedArticle>" + citation + "<PubmedData/></PubmedArticle>" +
                        "<PubmedBookArticle><BookDocument><PMID>2</PMID></BookDocument></PubmedBookArticle>" +
                        deletions + "</PubmedArticleSet>") == "1 2 -3 -4");
  CHECK_THAT(cut("pubmed", "<s><PubmedArticle><PMID>5</PMID>" + citation + "</PubmedArticle></s>"),
             Catch::Contains("2 times"));
}

TEST_CASE("presets keep apart records whose ids clash") {
  CHECK(cut("osm", "<osm><bounds/><node id='1'/><way id='1'/></osm>") == "node/1 way/1");
  CHECK(cut("stackexchange", "<posts><row Id='1'/></posts>") == "d.xml/1");
}

}  // namespace
}  // namespace xylem::pipeline
