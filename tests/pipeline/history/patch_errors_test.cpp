// What RFC 5261 calls an error is refused under the RFC's name, and its near misses are not.
#include <catch2/catch.hpp>

#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

constexpr const char* kPatchTarget =
    "<doc a='1' xmlns:p='urn:p' xmlns:u='urn:u'>text<p:e/> <f><g xmlns:u='urn:v' u:k='1'/></f></doc>";

TEST_CASE("a patch that the RFC calls an error is refused by name") {
  TestIndex index;
  index.add("d", kPatchTarget);
  const std::pair<std::string, std::string> cases[] = {
      {"<replace sel='doc/@a'><x/></replace>", "invalid-node-types"},
      {"<add sel='doc' type='@b'>1<!--c--></add>", "invalid-node-types"},
      {"<add sel='doc/@a'><x/></add>", "invalid-node-types"},
      {"<add sel='doc/text()[1]' type='@b'>1</add>", "invalid-node-types"},
      {"<replace sel='doc/f'><x/><y/></replace>", "invalid-node-types"},
      {"<add sel='doc' type='@b'><![CDATA[1]]></add>", "invalid-attribute-value"},
      {"<add sel='doc' type='@a'>2</add>", "invalid-attribute-value"},
      {"<add sel='doc' type='@xmlns:q'>urn:q</add>", "invalid-attribute-value"},
      {"<remove sel='doc['/>", "invalid-attribute-value"},
      {"<remove sel='doc/@a' ws='both'/>", "invalid-whitespace-directive"},
      {"<remove sel='doc/text()[1]' ws='after'/>", "invalid-whitespace-directive"},
      {"<remove sel='doc/f' ws='after'/>", "invalid-whitespace-directive"},
      {"<remove sel='doc/namespace::p'/>", "invalid-namespace-prefix"},
      {"<remove sel='doc/f/g/namespace::u'/>", "invalid-namespace-prefix"},
      {"<add sel='doc'><q:x/></add>", "invalid-namespace-prefix"},
      {"<add sel='doc' type='@q:x'>1</add>", "invalid-namespace-prefix"},
      {"<add sel='doc' type='namespace::q'/>", "invalid-namespace-uri"},
      {"<replace sel='doc/f/namespace::p'>urn:q</replace>", "invalid-namespace-uri"},
      {"<replace sel='doc/@a'>&unheard;</replace>", "invalid-entity-declaration"},
      {"<remove sel='doc'/>", "invalid-root-element-operation"},
      {"<add sel='doc' pos='after'><x/></add>", "invalid-root-element-operation"},
      {"<add sel='doc' pos='before'>words</add>", "invalid-xml-prolog-operation"},
      {"<remove sel='doc/absent'/>", "unlocated-node"},
      {"<remove sel='doc/*'/>", "unlocated-node"},
      {"<move sel='doc/f'/>", "invalid-patch-directive"},
      {"<remove sel='doc/f'><x/></remove>", "invalid-diff-format"},
      {"<add sel='doc'>", "invalid-diff-format"}};
  for (const auto& wrong : cases) {
    INFO(wrong.first);
    CHECK_THROWS_WITH(index.writer().patch("d", "<diff>" + wrong.first + "</diff>"),
                      Catch::EndsWith("(RFC 5261: " + wrong.second + ")"));
    CHECK(!index.writer().commit());
  }
}

TEST_CASE("a patch may remove a namespace that nothing uses, and use the document's prefixes") {
  TestIndex index;
  index.add("d", kPatchTarget);
  index.writer().patch("d",
                       "<diff><remove sel='doc/namespace::u'/><replace sel='doc/@a'>&lt;</replace>"
                       "<replace sel='doc/f'><p:x><q:y xmlns:q='urn:q'/></p:x></replace></diff>");
  index.writer().commit();
  CHECK(index.latest().document("d").node().bytes() ==
        "<doc a='&lt;' xmlns:p='urn:p'>text<p:e/> <p:x><q:y xmlns:q='urn:q'/></p:x></doc>");
}

}  // namespace
}  // namespace xylem::test
