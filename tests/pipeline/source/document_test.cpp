// One file, read as documents: fragments, DTDs, encodings, near misses, errors and limits.
#include <catch2/catch.hpp>
#include <random>

#include "formats/text/transcoder.h"
#include "pipeline/source/parsing/edit_text.h"
#include "tests/pipeline/source/collect.h"
#include "tests/pipeline/source/oracle.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

using Catch::Contains;
using pipeline::SourceOptions;
using Strings = std::vector<std::string>;

// The entities' elements name their namespaces, as libxml2 would keep those of the first reference.
constexpr std::string_view kDoctype = R"(<!DOCTYPE r [ <!-- ]> --> <!ENTITY plain "one &#38;amp; two">
  <!ENTITY none ""> <!ENTITY marked "a<i xmlns='urn:i' k='&plain;'>b&plain;</i><?in it?>c">
  <!ENTITY outer "<u xmlns='urn:u'>&marked;</u>">
  <!ATTLIST b list NMTOKENS #IMPLIED d CDATA "x&#9;&quot;y" xmlns:q CDATA "urn:q"> ]>)";

/// A random document with all that is hard to cut. `word` is its one non-ASCII word.
std::string random_document(std::mt19937_64& random, const std::string& word, size_t steps) {
  const Strings leaves = {word,        " ",       "line\r\nend", "&lt;&#x3B1;", "<![CDATA[<&" + word + "]]>",
                          "&plain;",   "&none;",  "&marked;",    "&outer;",     "<![CDATA[]]>",
                          "<!--c&-->", "<?p d?>", "<e/>",        "] ]",         "<b d='" + word + "'/>"};
  const Strings tags = {"a", "b list='  x &plain;\n y'", "p:c p:k=\"&plain;'\t" + word + "\"",
                        "d xmlns='urn:d'"};
  std::string xml = std::string(kDoctype) + "\n<!--before--><r xmlns:p='urn:p'>";
  Strings open;
  for (; steps > 0 || !open.empty(); steps -= steps > 0 ? 1 : 0) {
    const auto choice = steps == 0 ? 0 : random() % 5;
    if (choice == 0 && !open.empty()) {
      xml += "</" + open.back() + " >";
      open.pop_back();
    } else if (choice == 1 && open.size() < 20) {
      const std::string& tag = tags[random() % tags.size()];
      xml += "<" + tag + ">";
      open.push_back(tag.substr(0, tag.find(' ')));
    } else {
      xml += leaves[random() % leaves.size()];
    }
  }
  return xml + "</r>\n<?after?>\n";
}

std::string declared(const std::string& label) { return "<?xml version='1.0' encoding='" + label + "'?>"; }

std::string in_encoding(const std::string& encoding, const std::string& text) {
  return formats::Encoder(encoding).encode(text).value();
}

std::string repeat(std::string_view text, size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

std::string nodes_of(const std::string& xml, const SourceOptions& options = {}) {
  const Parsed parsed = parse_bytes(xml, options);
  return parsed.error.empty() ? parsed.documents.at(0).nodes : parsed.error;
}

TEST_CASE("random documents keep their bytes, and have the values that libxml2 finds") {
  std::mt19937_64 random(seed());
  for (int round = 0; round < 200; ++round) {
    const std::string xml = random_document(random, "é검𝒳", round == 199 ? 5000 : 40);
    const Parsed parsed = parse_bytes(xml, {.strict = true});
    INFO(xml.substr(0, 2000));
    REQUIRE(parsed.error.empty());
    REQUIRE(parsed.documents.at(0).source == xml);
    REQUIRE(parsed.documents[0].nodes == oracle_nodes(xml).value());
  }
}

TEST_CASE("in any encoding, a fragment's source is the encoding of its UTF-8 twin") {
  const auto [label, encoding, word] =
      GENERATE(table<std::string, std::string, std::string>({{"UTF-16", "UTF-16BE", "검𝒳"},
                                                             {"UCS-4", "UTF-32LE", "𝒳"},
                                                             {"latin1", "CP1252", "“é€"},
                                                             {"euc-kr", "CP949", "똠검"},
                                                             {"Shift_JIS", "CP932", "表①ｱ"},
                                                             {"GB18030", "GB18030", "镕𝒳"},
                                                             {"win-1251", "CP1251", "поиск"},
                                                             {"IBM037", "IBM037", "é"}}));
  std::mt19937_64 random(seed());
  const std::string body = random_document(random, word, 3000) + "<!--" + repeat(word, 40'000) + "-->";
  const std::string bytes = in_encoding(encoding, declared(label) + body);
  const Parsed parsed = parse_bytes(bytes);
  const ParsedDocument twin = parse_bytes(declared("utf8") + body).documents.at(0);
  REQUIRE(parsed.error.empty());
  const ParsedDocument& document = parsed.documents.at(0);
  CHECK(document.context->stored.encoding == encoding);
  CHECK((document.source == bytes && document.nodes == twin.nodes));
  REQUIRE(document.pieces.size() == twin.pieces.size());
  formats::Encoder encoder(encoding);
  for (size_t i = 1; i < twin.pieces.size(); ++i) {
    const size_t mark = twin.pieces[i].starts_with('*') ? 1 : 0;
    if (document.pieces[i].substr(mark) != encoder.encode(twin.pieces[i].substr(mark))) FAIL(twin.pieces[i]);
  }
}

TEST_CASE("encodings with a shift state, and files that lie") {
  const std::string shifted = declared("ISO-2022-JP") + "<r>\x1B$B$\"\x1B(B<a/>x\x1B$B$$\x1B(B</r>\x1B(B";
  CHECK(nodes_of(shifted) == "(r)[あ](a)(/)[xい](/)");
  CHECK(parse_bytes(shifted).documents.at(0).source == shifted);
  CHECK(nodes_of(declared("UTF-8") + "<r>caf\xE9</r>", {.encoding = "latin-1"}) == "(r)[café](/)");
  CHECK(nodes_of("\xEF\xBB\xBF" + declared("ISO-8859-1") + "<r>é</r>") == "(r)[é](/)");
  CHECK(nodes_of("<r>\n caf\xE9 au lait</r>") ==
        "d.xml:2:5: these bytes are not UTF-8; try --encoding windows-1252");
  CHECK_THAT(nodes_of("<r>" + in_encoding("CP949", "구조 검색 문서") + "</r>"),
             Contains("--encoding EUC-KR"));
  CHECK_THAT(nodes_of(declared("US-ASCII") + "<r>é</r>"), Contains("1:45: ") && Contains("--encoding UTF-8"));
  CHECK_THAT(nodes_of(declared("EUC-KR") + "<r>\xB0</r>"), Contains("1:43: these bytes are not CP949"));
}

TEST_CASE("an entity with markup gives its reference to its first fragment that is not text") {
  const Parsed parsed = parse_bytes(std::string(kDoctype) + "<r>x&marked;y<e/>&none;<e/>&outer;&plain;</r>");
  const Strings& pieces = parsed.documents.at(0).pieces;
  CHECK(Strings(pieces.begin() + 2, pieces.end()) ==
        Strings{"*x",       "*&marked;", "*", "*", "*", "*y", "<e/>", "",  "&none;",  "<e/>", "",
                "*&outer;", "*",         "*", "*", "*", "*",  "*",    "*", "&plain;", "</r>"});
}

TEST_CASE("without its DTD, standard entities resolve and others stay visible") {
  const Parsed parsed = parse_bytes("<!DOCTYPE r SYSTEM 'gone.dtd'><r t='M&uuml;&odd;'>&uuml;&odd;&odd;</r>");
  CHECK(parsed.documents.at(0).nodes == "(r t=Mü&odd;)[ü&odd;&odd;](/)");
  REQUIRE(parsed.warnings.size() == 2);
  CHECK_THAT(parsed.warnings[0], Contains("gone.dtd"));
  CHECK_THAT(parsed.warnings[1], Contains("&odd;"));
}

TEST_CASE("a near miss is one warning, or an error when strict") {
  const std::string xml =
      GENERATE(as<std::string>(), "\n <?xml version='1.0'?><r/>", "<?xml version='1.1'?><r/>",
               "<r><p:a/><p:b p:c=''/></r>", "<r t='&eacute;'>&nbsp;</r>", "<r>&odd;</r>",
               "<?xml version='1.0' encoding='utf-16'?><r/>", "<r xmlns:p=''/>");
  INFO(xml);
  const Parsed parsed = parse_bytes(xml);
  CHECK(parsed.documents.at(0).source == xml);
  CHECK(parsed.warnings.size() == 1);
  CHECK_THAT(parse_bytes(xml, {.strict = true}).error, Contains("--strict"));
}

TEST_CASE("bad input is named, with its place") {
  const auto [xml, message] = GENERATE(table<std::string, std::string>({
      {"", "d.xml:1:1: the file is empty"},
      {" {\"a\": 1}", "this is JSON"},
      {"%PDF-1.4", "a PDF file"},
      {"<!DOCTYPE html>\n<html><body>Not found</body></html>", "HTML page"},
      {"<html><body><hr></body></html>", "HTML page"},
      {"<!doctype html><html></html>", "HTML page"},
      {"<!-- only -->", "no root element"},
      {"<r>\r<a>\r\né</b></r>", "d.xml:3:2: mismatched tag: </b> does not close <a> of line 2"},
      {"<r>\n<a>", "ends inside <a> of line 2"},
      {"<r>AT&T </r>", "write it as &amp;"},
      {"<r>\x0C</r>", "U+000C"},
      {"<r/>x", "d.xml:1:5: text stands outside"},
      {"<r/></xylem.content>", "closes nothing"},
      {"<doc/><doc/>", "--record doc"},
      {"<!-- c --><?xml version='1.0'?><r/>", "must come first"},
      {"<!DOCTYPE r [<!ENTITY a '&b;'><!ENTITY b '<i>&a;</i>'>]><r>&a;</r>", "refers to itself"},
      {"<!DOCTYPE r [<!ENTITY a '&a;'>]><r t='&a;'/>", "refers to itself"},
      {"<!DOCTYPE r [<!ENTITY a '<i>'>]><r>&a;</i></r>", "&a; is not well-formed"},
      {"<!DOCTYPE r [<!ENTITY a '<i/>'>]><r t='&a;'/>", "holds a `<`"},
      {"<!DOCTYPE r [<!ENTITY a SYSTEM 'a' NDATA n>]><r>&a;</r>", "unparsed"},
      {"<?xml version='1.0' standalone='yes'?><r>&a;</r>", "not declared"},
  }));
  CHECK_THAT(parse_bytes(xml).error, Contains(message));
}

TEST_CASE("places stay right far into a file") {
  CHECK_THAT(
      nodes_of("<r>" + repeat("some café\r\n", 300'000) + repeat("<b/>" + repeat("é", 996), 1600) + "</x>"),
      Contains("d.xml:300001:1600001: mismatched"));
}

TEST_CASE("documents that share a file may differ in encoding, and share a context when they do not") {
  const std::string first =
      declared("EUC-KR") + "<!DOCTYPE r [<!ATTLIST r i ID #IMPLIED>]><r>검</r><!--c-->\n";
  const std::string korean = in_encoding("CP949", first);
  const std::string wide = "\xFF\xFE" + in_encoding("UTF-16LE", "<r>é</r>\n");
  const std::string broken = "<?xml version='1.0'?><r><a>\n";
  const Parsed parsed = parse_bytes(korean + wide + broken + korean + "<!DOCTYPE s><s/>", {.skip_bad = true});
  REQUIRE(parsed.names() == "d.xml#1 d.xml#2 d.xml#4 d.xml#5");
  CHECK(parsed.documents[0].source == korean);
  CHECK(parsed.documents[1].source == wide);
  CHECK(parsed.documents[1].nodes == "(r)[é](/)");
  CHECK(parsed.documents[2].context == parsed.documents[0].context);
  CHECK(parsed.documents[0].context->stored.internal_subset == "<!ATTLIST r i ID #IMPLIED>");
  CHECK(parsed.documents[0].context->stored.id_attributes.size() == 1);
  CHECK(parsed.report.skipped.size() == 1);
  CHECK_THAT(parse_bytes(korean + korean, {.strict = true}).error, Contains("second document"));
}

TEST_CASE("a large document comes in parts, which are abandoned if it turns out bad") {
  const std::string body = repeat("<a>" + std::string(1000, 'x') + "</a>", 4000);
  CHECK(parse_bytes("<r>" + body.substr(0, 1007 * 2000) + "</r>").documents.at(0).parts == 1);
  const Parsed whole = parse_bytes("<r>" + body + "</r>");
  CHECK(whole.documents.at(0).parts > 2);
  CHECK((whole.documents[0].source == "<r>" + body + "</r>"));
  const Parsed bad = parse_bytes("<r>" + body, {.skip_bad = true});
  CHECK((bad.documents.empty() && bad.abandoned == 1 && bad.report.skipped.size() == 1));
}

TEST_CASE("each limit names the option that raises it") {
  std::string laughs = "<!DOCTYPE r [<!ENTITY e0 ''>";
  for (int n = 1; n < 10; ++n) {
    laughs += "<!ENTITY e" + std::to_string(n) + " '" + repeat("&e" + std::to_string(n - 1) + ";", 10) + "'>";
  }
  const SourceOptions low{.limits = {.depth = 3, .name_bytes = 8, .node_bytes = 1000, .entity_expansion = 2}};
  CHECK_THAT(nodes_of(laughs + "]><r>&e9;</r>", low), Contains("--limit-entities"));
  CHECK_THAT(nodes_of(laughs + "]><r t='&e9;'/>", low), Contains("--limit-entities"));
  CHECK_THAT(nodes_of("<a><a><a><a/></a></a></a>", low),
             Contains("d.xml:1:10: ") && Contains("--limit-depth"));
  CHECK_THAT(nodes_of("<a ninechars=''/>", low), Contains("--limit-name"));
  CHECK_THAT(nodes_of("<a>" + std::string(1001, 'x') + "</a>", low), Contains("--limit-node"));
  CHECK(parse_bytes("<a><a eightchr=''><a>" + std::string(1000, 'x') + "</a></a></a>", low).error.empty());
  CHECK(parse_bytes("<!DOCTYPE r [<!ENTITY e 'word'>]><r>" + repeat("<a>&e;</a>", 100'000) + "</r>", low)
            .error.empty());
}

TEST_CASE("a snippet is read in its document's encoding, DTD and namespaces") {
  const Scratch folder;
  folder.write("d.dtd", "<!ENTITY % more SYSTEM 'sub/m.ent'>%more;<!ATTLIST p:a d CDATA 'v'>");
  folder.write("sub/m.ent", "<!ENTITY e '<i/>'>");
  const Parsed parsed =
      parse_path(folder.write("d.xml", declared("latin1") + "<!DOCTYPE r SYSTEM 'd.dtd'><r/>"));
  std::filesystem::remove_all(folder / "sub");
  const auto context = pipeline::restore_context(parsed.documents.at(0).context->stored);

  const std::string source = pipeline::encode_content("é<p:a t='>검'>&e;</p:a>검", *context, "edit");
  CHECK(source == "\xE9<p:a t='>&#xAC80;'>&e;</p:a>&#xAC80;");
  CHECK(pipeline::decode_content("\xE9", *context) == "é");
  const auto fragments = pipeline::parse_content(source, *context, {{"xmlns:p", "urn:p"}}, "edit", {});
  ParsedDocument document;
  FragmentCursor(fragments).read(fragments.list.size(), document);
  CHECK(document.source == source);
  CHECK(document.nodes == "[é]({urn:p}p:a t=>검 d=v)(i)(/)(/)[검]");

  for (const char* unencodable : {"<검/>", "<!--검-->", "<![CDATA[검]]>"}) {
    CHECK_THROWS_WITH(pipeline::encode_content(unencodable, *context, "edit"), Contains("has no `검`"));
  }
  CHECK_THROWS_WITH(pipeline::parse_content("<a>", *context, {}, "edit", {}), Contains("edit:1:4: "));
  CHECK_THROWS_WITH(pipeline::parse_content("</a><a>", *context, {}, "edit", {}), Contains("closes nothing"));
}

}  // namespace
}  // namespace xylem::test
