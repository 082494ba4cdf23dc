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
                                                       .deletion = config.deletion.value_or(""),
                                                       .key_version = config.key_version.value_or("")});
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

TEST_CASE("each version of a PubMed citation is a record, and is deleted alone") {
  const auto citation = [](const std::string& version) {
    return "<MedlineCitation><PMID" + version + ">7</PMID></MedlineCitation>";
  };
  CHECK(cut("pubmed", "<s>" + citation(" Version='2'") + citation("") + citation(" Version='1'") +
                          "<DeleteCitation><PMID Version='12'>7</PMID><PMID Version='1'>8</PMID>"
                          "</DeleteCitation></s>") == "7.2 7 7 -7.12 -8");
}

TEST_CASE("the osm preset applies change files and histories") {
  CHECK(cut("osm",
            "<osmChange><create><node id='3'/></create><delete><way id='1'><nd ref='3'/></way>"
            "<node id='9'/></delete><modify><node id='2'/></modify></osmChange>") ==
        "node/3 -way/1 -node/9 node/2");
  CHECK(cut("osm", "<osm><node id='1' visible='true'/><node id='1' visible='false'/></osm>") ==
        "node/1 -node/1");
}

TEST_CASE("the library presets find their records under any prefix and wrapper") {
  const std::string marc =
      "<m:record xmlns:m='urn:m'><m:controlfield tag='003'>X</m:controlfield>"
      "<m:controlfield tag='001'>b1</m:controlfield></m:record>";
  const std::string harvest =
      "<OAI-PMH><ListRecords><record><header><identifier>o:1</identifier></header><metadata>" + marc +
      "</metadata></record><record><header status='deleted'><identifier>o:2</identifier></header></record>"
      "<resumptionToken>t</resumptionToken></ListRecords></OAI-PMH>";
  for (const std::string& file : {marc, "<collection>" + marc + "</collection>", harvest})
    CHECK(cut("marcxml", file) == "b1");
  CHECK(cut("oai", harvest) == "o:1 -o:2");
}

TEST_CASE("presets keep apart records whose ids clash") {
  CHECK(cut("osm", "<osm><bounds/><node id='1'/><way id='1'/></osm>") == "node/1 way/1");
  CHECK(cut("stackexchange", "<posts><row Id='1'/></posts>") == "d.xml/1");
}

}  // namespace
}  // namespace xylem::pipeline
