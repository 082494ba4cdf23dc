// Edits, revisions and patches, case by case.
#include <catch2/catch.hpp>

#include "tests/pipeline/history/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using Verb = Edit::Verb;
using Strings = std::vector<std::string>;

std::string bytes(const TestIndex& index) { return index.latest().document("d").node().bytes(); }

std::string edited(const std::string& xml, const Edit& edit) {
  TestIndex index;
  index.add("d", xml);
  index.edit("d", edit);
  TestIndex fresh;
  fresh.add("d", bytes(index));
  CHECK(answers_of(index.latest()) == answers_of(fresh.latest()));
  return bytes(index);
}

std::string patched(const std::string& xml, const std::string& patch) {
  TestIndex index;
  index.add("d", xml);
  index.writer().patch("d", patch);
  CHECK(index.writer().commit() == 2);
  return bytes(index);
}

TEST_CASE("bytes outside an edit stay as they were written") {
  CHECK(edited("<r  a = 'x' ><e />\r\n</r >", {Verb::set_attribute, "/", "it's", "a"}) ==
        "<r  a = 'it&apos;s' ><e />\r\n</r >");
  CHECK(edited("<r><e k='1' /></r>", {Verb::append, "/1", "oak"}) == "<r><e k='1' >oak</e></r>");
  CHECK(edited("<r><e a='1' b='2'/></r>", {Verb::remove, "//@a"}) == "<r><e b='2'/></r>");
  CHECK(edited("<r><e>oak<p/></e ></r>", {Verb::rename, "/1", "s"}) == "<r><s>oak<p/></s ></r>");
  CHECK(edited("<r>a<e/>b</r>", {Verb::set_text, "/r/text()[2]", "<&"}) == "<r>a<e/>&lt;&amp;</r>");
  CHECK(edited("<r>]]<e/>></r>", {Verb::remove, "/1"}) == "<r>]]<![CDATA[]]>></r>");
  CHECK(edited("<r>a<e/>b<e/>c</r>", {Verb::remove, "/r/node()[position() < 5]", "", "", true}) ==
        "<r>c</r>");
  CHECK(edited("<r/>", {Verb::insert_before, "/", "<!--c-->\n"}) == "<!--c-->\n<r/>");
}

TEST_CASE("inserted XML takes the document's encoding, entities and namespaces") {
  const std::string head = "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE r [<!ENTITY t 'oak'>]>";
  CHECK(edited(head + "<r>\xE9</r>", {Verb::append, "/", "<p>é &t; 語</p>"}) ==
        head + "<r>\xE9<p>\xE9 &t; &#x8A9E;</p></r>");
  TestIndex index;
  index.add("d", "<r xmlns='urn:a' xmlns:b='urn:b'/>");
  index.edit("d", {Verb::append, "/", "<p/><b:p/>"});
  index.edit("d", {Verb::set_attribute, "/", "urn:c", "xmlns:b"});
  CHECK(index.at(2).document("d").element("/1").namespace_uri() == "urn:a");
  CHECK(index.at(2).document("d").element("/2").namespace_uri() == "urn:b");
  CHECK(index.at(3).document("d").element("/2").namespace_uri() == "urn:c");
}

TEST_CASE("labels follow the model, and deleted siblings still count") {
  TestIndex index;
  index.add("d", "<r><a/><b/><c><e/></c></r>");
  CHECK(index.edit("d", {Verb::prepend, "/", "<n/>"}) == Strings{"/0.1"});
  CHECK(index.edit("d", {Verb::insert_after, "/1", "<n/>"}) == Strings{"/1.5"});
  index.edit("d", {Verb::replace, "/3", "<c><e/></c>"});
  CHECK(labels_in(index.latest(), "d") == Strings{"/", "/0.1", "/1", "/1.5", "/2", "/3", "/3/2"});
  index.edit("d", {Verb::remove, "/3"});
  CHECK(index.edit("d", {Verb::append, "/", "<n/>"}) == Strings{"/4"});
  index.writer().remove("d");
  index.writer().compact(*index.writer().commit());
  index.add("d", "<r><a/></r>");
  CHECK(labels_in(index.latest(), "d") == Strings{"/", "/5"});
  CHECK(index.latest().document("d").version() == 7);
}

TEST_CASE("a revision keeps the labels of what stayed, and gives what moved a new one") {
  TestIndex index;
  index.add("d", "<r><p>one two</p><p>three four</p><q/><p>five six</p><p>seven</p></r>");
  index.add("d", "<r><p>seven</p><p>one two</p><q k='1'/><p>new</p><p>five six more</p></r>");
  CHECK(labels_in(index.latest(), "d") == Strings{"/", "/0.1", "/1", "/3", "/3.5", "/4"});
  CHECK(index.writer().add("d", bytes(index)).unchanged == 1);
  CHECK(!index.writer().commit());
}

TEST_CASE("a refused edit names its cause and changes nothing") {
  TestIndex index;
  index.add("d", "<!DOCTYPE r [<!ENTITY e '<i/><i/>'>]><r><a/><a/><b/>&e;</r>");
  index.edit("d", {Verb::remove, "/3"});
  const std::vector<std::pair<Edit, std::string>> refused = {
      {{Verb::append, "/", "<p>"}, "the new XML:1:"},
      {{Verb::remove, "//z"}, "matches nothing"},
      {{Verb::remove, "//a"}, "matches 2 nodes"},
      {{Verb::remove, "/3"}, "deleted"},
      {{Verb::remove, "/"}, "root"},
      {{Verb::insert_after, "/", "<r/>"}, "one root"},
      {{Verb::rename, "/1", "a b='c'"}, "not an XML name"},
      {{Verb::remove, "/4"}, "entity"}};
  for (const auto& refusal : refused)
    CHECK_THROWS_WITH(index.edit("d", refusal.first), Catch::Contains(refusal.second));
  CHECK_THROWS_WITH(
      index.writer().patch(
          "d", "<diff><remove sel='r/a[1]'/><remove sel='r/a[1]'/>\n<remove sel='r/a[1]'/></diff>", "p.xml"),
      Catch::StartsWith("p.xml:2:") && Catch::Contains("operation 3"));
  CHECK(!index.writer().commit());
  CHECK(index.latest().commit() == 2);
}

TEST_CASE("patches add, replace and remove, and names keep their namespaces") {
  CHECK(patched("<r> <a k='1'>x</a> <b/></r>",
                "<diff><replace sel='r/a/@k'>2</replace><add sel='r/a' type='@m'>3</add>"
                "<replace sel='r/a/text()'>y</replace><remove sel='r/b' ws='before'/><add sel='r/a' "
                "pos='before'><c/></add></diff>") == "<r> <c/><a k='2' m=\"3\">y</a></r>");
  CHECK(patched("<r xmlns='urn:r' xmlns:z='urn:z'/>",
                "<diff xmlns:a='urn:r' xmlns:y='urn:z' xmlns:n='urn:n'><add sel='a:r'><a:e "
                "y:k='1'><n:f/></a:e></add></diff>") ==
        "<r xmlns='urn:r' xmlns:z='urn:z'><e z:k='1' xmlns:n=\"urn:n\"><n:f/></e></r>");
}

TEST_CASE("a diff names elements by label") {
  TestIndex index;
  index.add("d", "<r>\n <a>x</a>\n <b/>\n <c/>\n</r>");
  index.add("d", "<r>\n <a>y</a>\n <c k='1'/>\n <e/>\n</r>");
  Strings changes;
  for (const Change& change : index.latest().diff("d", 1, 2))
    changes.push_back(fmt::format("{} {} {}", to_string(change.kind), change.label, change.after));
  CHECK(changes == Strings{"content /1 y", "deleted /2 ", "attributes /3 <c k='1'/>", "inserted /4 <e/>"});
}

TEST_CASE("an attachment belongs to the versions that have its element") {
  TestIndex index;
  index.add("d", "<r><a/></r>");
  index.writer().attach("d", "/1", "a.png", std::string("\0png", 4));
  index.writer().commit();
  index.edit("d", {Verb::remove, "/1"});
  index.writer().compact(2);
  CHECK(index.at(2).document("d").attachment("a.png") == std::string("\0png", 4));
  CHECK(index.at(3).document("d").attachments().empty());
}

TEST_CASE("many edits leave few files") {
  TestIndex index;
  index.add("d", "<r/>");
  for (int i = 0; i < 400; ++i) index.edit("d", {Verb::prepend, "/", fmt::format("<p>oak w{}</p>", i)});
  CHECK(std::distance(std::filesystem::directory_iterator(index.path()), {}) < 20);
  CHECK(index.latest().query("//p[. contains text 'oak']").count() == 400);
  CHECK(index.at(101).query("//p").count() == 100);
}

}  // namespace
}  // namespace xylem::test
