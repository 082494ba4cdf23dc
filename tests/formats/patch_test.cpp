#include "formats/patch/patch.h"

#include <catch2/catch.hpp>

#include "tests/formats/refusal.h"

namespace xylem::formats {
namespace {

using Catch::Contains;
using Bindings = decltype(PatchOperation::namespaces);

TEST_CASE("operations come with their attributes, places and namespaces") {
  const auto operations = parse_patch(R"(<p:patch xmlns:p="urn:ietf:rfc:7351" xmlns="urn:d">
      <p:add sel="r/a[@k='&lt;']" pos="before" xmlns:p="urn:inner"><b/></p:add>
      <!-- between -->
      <p:add sel="r" type="@id">7</p:add>
      <p:remove sel="r/c" ws="after" xmlns=""/>
      <p:replace sel="r/text()[1]"/>
    </p:patch>)",
                                      "p.xml");
  REQUIRE(operations.size() == 4);
  CHECK(operations[0].selector == "r/a[@k='<']");
  CHECK(operations[0].position == PatchOperation::Position::before);
  CHECK(operations[0].content == "<b/>");
  CHECK(operations[0].namespaces == Bindings{{"", "urn:d"}, {"p", "urn:inner"}});
  CHECK(operations[1].type == "@id");
  CHECK(operations[1].place.line == 4);
  CHECK(operations[2].namespaces == Bindings{{"p", "urn:ietf:rfc:7351"}});
  CHECK((operations[2].remove_space_after && !operations[2].remove_space_before));
  CHECK(operations[3].verb == PatchOperation::Verb::replace);
  CHECK(operations[3].content.empty());
}

TEST_CASE("content stays as written") {
  const std::string content =
      "<a  t = '&uuml;&#10;&own;' >x\r\n&amp;&#xE9;&uuml;&own;<![CDATA[<&]]><!--c--><?p d?><e /></a >";
  const auto operations = parse_patch("<diff><add sel='r'>" + content + "</add></diff>", "p.xml");
  CHECK(operations.at(0).content == content);
  CHECK(operations.at(0).text == "x\n&éü&own;<&");
}

TEST_CASE("the patch's own entities are resolved") {
  const auto operations =
      parse_patch(R"(<!DOCTYPE diff [<!ENTITY q "it's &r;"><!ENTITY r "&amp;"><!ENTITY e "<i>&q;</i>">]>
      <diff><add sel="&r;"><a t='&q;'/>&e;&other;</add></diff>)",
                  "p.xml");
  CHECK(operations.at(0).selector == "&");
  CHECK(operations.at(0).content == "<a t='it&apos;s &amp;'/><i>it's &amp;</i>&other;");
}

TEST_CASE("a patch in another encoding gives UTF-8") {
  CHECK(parse_patch("<?xml version='1.0' encoding='windows-1252'?><d><add sel='r'>\x80</add></d>", "p")
            .at(0)
            .content == "€");
}

TEST_CASE("a wrong operation is refused at its line") {
  const std::pair<std::string, std::string> cases[] = {
      {"<move sel='a'/>", "add, replace, remove"},
      {"<add/>", "no sel"},
      {"<add sel='a' pos='inside'/>", "prepend"},
      {"<add sel='a' type='id'/>", "@name"},
      {"<add sel='a' position='after'/>", "no attribute position"},
      {"<remove sel='a' ws='all'/>", "both"},
      {"<remove sel='a'>x</remove>", "no content"},
      {"<remove sel='M&uuml;ller'/>", "&uuml;"},
      {"<add sel='a'>&file;</add>", "external"},
      {"stray", "outside"},
      {"<add sel='a'><b></add>", "mismatched"},
  };
  for (const auto& wrong : cases) {
    const std::string patch = "<!DOCTYPE diff [<!ENTITY file SYSTEM 'f'>]><diff>\n" + wrong.first + "</diff>";
    CHECK_THAT(test::refusal([&] { parse_patch(patch, "p.xml"); }),
               Contains("p.xml:2:") && Contains(wrong.second));
  }
}

}  // namespace
}  // namespace xylem::formats
