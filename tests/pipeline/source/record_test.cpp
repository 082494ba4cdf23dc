// Dumps, read as records.
#include <catch2/catch.hpp>
#include <random>

#include "tests/pipeline/source/collect.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

using Catch::Contains;
using Pairs = std::vector<indexfmt::DocumentContext::Pair>;

std::string names_of(const std::string& xml, const pipeline::SourceOptions& options) {
  const Parsed parsed = parse_bytes(xml, options);
  return parsed.error.empty() ? parsed.names() : parsed.error;
}

TEST_CASE("patterns choose records, and keys name them") {
  const std::string xml =
      "<s><a k='1'><id> x\n</id><m><id t='p'>y<i>z</i></id></m></a><g><a k='2'><id>w</id><a "
      "k='3'/></a></g></s>";
  CHECK(names_of(xml, {.record = {"a"}}) == "d.xml#1 d.xml#2");
  CHECK(names_of(xml, {.record = {"a"}, .key = "id"}) == "x w");
  CHECK(names_of(xml, {.record = {"g/a"}, .key = "@k"}) == "2");
  CHECK(names_of(xml, {.record = {"/s/a"}, .key = "m/id"}) == "yz");
  CHECK(names_of(xml, {.record = {"s/a"}, .key = "m/id/@t", .name_template = "{file}/{element}/{key}"}) ==
        "d.xml/a/p");
  CHECK(names_of(xml, {.record = {"*"}}) == "d.xml#1 d.xml#2");
  CHECK(names_of(xml, {.record = {"id", "g"}}) == "d.xml#1 d.xml#2 d.xml#3");
  CHECK_THAT(names_of(xml, {.record = {"*"}, .key = "id"}), Contains("d.xml:2: <g> has no key id"));
  CHECK_THAT(names_of("<a><id>1</id><id>2</id></a>", {.record = {"a"}, .key = "id"}), Contains("2 times"));
  CHECK_THAT(names_of("<a k=' '/>", {.record = {"a"}, .key = "@k"}), Contains("empty key"));
  CHECK_THAT(parse_bytes(xml, {.record = {"none"}}).warnings.at(0), Contains("--record"));
}

TEST_CASE("rules that make no sense are refused before any file is read") {
  CHECK_THAT(names_of("", {.record = {"a[b]"}}), Contains("not a pattern"));
  CHECK_THAT(names_of("", {.key = "id"}), Contains("--record"));
  CHECK_THAT(names_of("", {.record = {"a"}, .deletion = "d"}), Contains("--key"));
  CHECK_THAT(names_of("", {.record = {"a"}, .key = "id", .name_template = "{key}{id}"}),
             Contains("unknown field"));
  CHECK_THAT(names_of("", {.record = {"a"}, .key = "id", .name_template = "x"}), Contains("{key}"));
}

TEST_CASE("deletions come in file order, and are no records") {
  CHECK(names_of("<s><r k='1'/><gone><id>1</id><id> 2 </id></gone><r k='2'/></s>",
                 {.record = {"*"}, .key = "@k", .deletion = "gone/id"}) == "1 -1 -2 2");
  CHECK(names_of("<s><add><way id='1'/></add><delete><node id='1'><tag/></node></delete></s>",
                 {.record = {"node", "way"},
                  .key = "@id",
                  .name_template = "{element}/{key}",
                  .deletion = "delete/*/@id"}) == "way/1 -node/1");
}

TEST_CASE("a record keeps what its ancestors and the DTD give it") {
  const std::string xml =
      "<!DOCTYPE s [<!ENTITY e 'é'><!ENTITY more '<r>&e;</r>'>]>"
      "<s xmlns='urn:s' xml:lang='de' xml:base='http://h/a/b'><r>&e;</r><r/>"
      "<g xml:lang='fr' xml:base='c/' xmlns:p='urn:p'><r p:k=''/></g>&more;</s>";
  const Parsed parsed = parse_bytes(xml, {.record = {"r"}});
  REQUIRE(parsed.documents.size() == 4);
  CHECK(parsed.documents[0].source == "<r>&e;</r>");
  CHECK(parsed.documents[0].nodes == "({urn:s}r)[é](/)");
  CHECK(parsed.documents[0].context == parsed.documents[1].context);
  CHECK(parsed.documents[2].context->stored.inherited ==
        Pairs{{"xmlns", "urn:s"}, {"xml:lang", "fr"}, {"xml:base", "http://h/a/c/"}, {"xmlns:p", "urn:p"}});
  CHECK(parsed.documents[3].source == "<r>é</r>");
  CHECK(parsed.documents[3].context == parsed.documents[0].context);
  CHECK(parsed.report.bytes_outside_records ==
        xml.size() - std::string("<r>&e;</r><r/><r p:k=''/>&more;").size());
  CHECK(parsed.report.root_name == "s");
  CHECK(parsed.report.root_namespace == "urn:s");
}

TEST_CASE("a record that is too large names the limit") {
  const std::string xml = "<s><r>" + std::string(100, 'x') + "</r><r/></s>";
  CHECK_THAT(names_of(xml, {.record = {"r"}, .limits = {.record_bytes = 50}}), Contains("--limit-record"));
  CHECK(names_of(xml, {.record = {"r"}, .skip_bad = true, .limits = {.record_bytes = 50}}) == "d.xml#2");
}

/// Records, some of them damaged, and the names of the others.
struct Dump {
  std::string xml;
  std::string names;
  size_t damaged = 0;
};

Dump random_dump(std::mt19937_64& random, size_t records) {
  const std::vector<std::string> damages = {"<r k='K'><b></r>",
                                            "<r k='K'><t>open</t>",
                                            "<r k=K><t/></r>",
                                            "<r k='K'>a & b</r>",
                                            "<r k='K'>\xFF\xFF</r>",
                                            "<r><t/></r>",
                                            "<r k='K' k='K'/>",
                                            "<r k='K'><t>cut</",
                                            "<r k='K'></t></r>",
                                            "<r k='K'><t/></r",
                                            "<r k='K'><!-- <r k='no'/> -->&</r>"};
  Dump dump;
  for (size_t n = 0; n < records; ++n) {
    const std::string key = std::to_string(n);
    const auto choice = random() % 8;
    std::string text = choice == 0   ? damages[random() % damages.size()]
                       : choice == 1 ? "<gone><id>K</id></gone>"
                                     : "<r k='K'><t>\xB0\xA1" + std::string(random() % 300, 'x') + "</t></r>";
    if (const size_t at = text.find('K'); at != std::string::npos) text.replace(at, 1, key);
    dump.xml += text + "\n";
    dump.damaged += choice == 0 ? 1 : 0;
    if (choice != 0) dump.names += (dump.names.empty() ? "" : " ") + (choice == 1 ? "-" + key : key);
  }
  return dump;
}

TEST_CASE("with skip_bad, a damaged record costs only itself") {
  std::mt19937_64 random(seed());
  for (size_t round = 0; round < 300; ++round) {
    const Dump dump = random_dump(random, round < 1 ? 10'000 : 12);
    const bool has_root = round % 3 != 1;
    const std::string xml = has_root ? "<set>\n" + dump.xml + "</set>" : dump.xml;
    const Parsed parsed = parse_bytes(xml, {.record = {round % 3 == 2 ? "*" : "r"},
                                            .key = "@k",
                                            .deletion = "gone/id",
                                            .encoding = "EUC-KR",
                                            .skip_bad = true});
    INFO(xml.substr(0, 4000));
    REQUIRE(parsed.names() == dump.names);
    REQUIRE(parsed.report.skipped.size() == dump.damaged);
    for (const ParsedDocument& record : parsed.documents) {
      if (!record.source.empty() && !record.source.starts_with("<r k='" + record.name + "'>"))
        FAIL(record.source);
    }
  }
}

TEST_CASE("whatever is done to a file, reading ends, and a record that comes out is a slice of it") {
  const std::string clean =
      "<?xml version='1.0' encoding='EUC-KR'?><!DOCTYPE s [<!ENTITY e '<i>&#38;amp;</i>'><!ATTLIST r d CDATA "
      "'v'>]>\n"
      "<s xmlns:p='u'><r k='1'>\xB0\xA1&e;<![CDATA[<r>]]></r><!-- c --><g><r k='2' "
      "p:a='&uuml;'/></g><?p?></s>\n";
  std::mt19937_64 random(seed());
  size_t documents = 0;
  for (size_t round = 0; round < 3000; ++round) {
    std::string xml = clean + clean;
    for (size_t edits = 1 + random() % 4; edits > 0; --edits) {
      const std::string patch = clean.substr(random() % clean.size(), random() % (edits == 1 ? 50 : 3));
      xml.replace(random() % (xml.size() + 1), random() % 8, patch);
    }
    pipeline::SourceOptions options{.strict = round % 5 == 0, .repair = round % 5 == 1, .skip_bad = true};
    if (round % 3 != 0) options.record = {round % 3 == 1 ? "r" : "*"};
    INFO(xml);
    const Parsed parsed = parse_bytes(xml, options);
    REQUIRE(parsed.error.empty());
    for (const ParsedDocument& document : parsed.documents) {
      const bool is_from_entity = document.source.starts_with("<i");
      if (!is_from_entity && xml.find(document.source) == std::string::npos) FAIL(document.source);
    }
    documents += parsed.documents.size();
  }
  CHECK(documents > 1500);
}

TEST_CASE("what is skipped is told with its lines") {
  const pipeline::SourceOptions options{.record = {"r"}, .skip_bad = true};
  const Parsed parsed = parse_bytes("<s>\n<r>\n<r/>\n<r a>\n</r>\n<r/>\n<r>cut", options);
  CHECK(parsed.names() == "d.xml#2 d.xml#4");
  REQUIRE(parsed.report.skipped.size() == 3);
  CHECK_THAT(parsed.report.skipped[0], Contains("d.xml:2: the record <r> is not closed"));
  CHECK_THAT(parsed.report.skipped[1], Contains("d.xml:4:5: ") && Contains("lines 4 to 5"));
  CHECK_THAT(parsed.report.skipped[2], Contains("truncated"));
  CHECK(names_of("<s><r/>&</s>\n<?xml version='1.0'?><s><r><?xml version='1.0'?><s><r/></s>", options) ==
        "d.xml#1 d.xml#3");
}

}  // namespace
}  // namespace xylem::test
