#include "formats/dtd/dtd.h"

#include <libxml/HTMLparser.h>
#include <libxml/parserInternals.h>
#include <sys/stat.h>

#include <catch2/catch.hpp>

#include "tests/formats/refusal.h"
#include "tests/support/scratch.h"

namespace xylem::formats {
namespace {

using Catch::Contains;
using test::refusal;

struct Disk : test::Scratch {
  Dtd load(std::string_view prolog) const {
    return load_dtd(prolog, {"d.xml", 5, 1}, *this / "d.xml", *make_disk_resolver({{path()}}));
  }
};

std::string text_of(const Resource& resource) { return resource.text ? *resource.text : "refused"; }

TEST_CASE("the limit on expansion inside a DTD can be raised") {
  std::string prolog = "<!DOCTYPE r [<!ENTITY big '" + std::string(100'000, 'x') + "'><!ATTLIST r a CDATA '";
  for (int i = 0; i < 300; ++i) prolog += "&big;";
  prolog += "'>]>";
  const auto resolver = make_disk_resolver({});
  CHECK_THROWS_WITH(load_dtd(prolog, {"d.xml"}, "", *resolver),
                    Contains("100 times") && Contains("--limit-entities"));
  const Dtd dtd = load_dtd(prolog, {"d.xml"}, "", *resolver, 400);
  CHECK(dtd.attributes.at("r").at(0).default_value.value_or("").size() == 30'000'000);
}

TEST_CASE("modules, parameter entities and conditional sections are read") {
  const Disk disk;
  disk.write("dtd/main.dtd",
             "<!ENTITY % draft 'IGNORE'><!ENTITY % more SYSTEM 'more%20parts.mod'>%more;"
             "<![%draft;[<!ELEMENT note ANY>]]><![IGNORE[<!ELEMENT never ANY>]]>"
             "<!ATTLIST r id ID #REQUIRED kind (a|b) 'b' id CDATA 'second'><!ENTITY who 'later'>");
  disk.write("dtd/more parts.mod",
             "<?xml encoding='ISO-8859-1'?><!ELEMENT r (a,(b|c)*)><!ENTITY far 'caf\xe9'>"
             "<!ENTITY part SYSTEM 'part.xml'>");
  const Dtd dtd =
      disk.load("<!DOCTYPE r SYSTEM 'dtd/main.dtd' [<!ENTITY % draft 'INCLUDE'><!ENTITY who 'first'>]>");

  CHECK(dtd.root == "r");
  CHECK(dtd.missing.empty());
  CHECK(dtd.files.size() == 2);
  REQUIRE(dtd.elements.size() == 2);
  CHECK(dtd.elements[1].name == "note");
  CHECK(dtd.elements[0].model.children.at(1).repeats);
  CHECK(dtd.entities.at("who").text == "first");
  CHECK_FALSE(dtd.entities.at("who").outside_document);
  CHECK(dtd.entities.at("far").text == "café");
  CHECK(dtd.entities.at("far").outside_document);
  CHECK_THAT(dtd.entities.at("part").id.base, Contains("more parts.mod"));
  REQUIRE(dtd.attributes.at("r").size() == 2);
  CHECK(dtd.attributes.at("r")[0].required);
  CHECK(dtd.attributes.at("r")[1].default_value == "b");
}

TEST_CASE("a parameter entity reference counts as outside the document") {
  const Disk disk;
  const Dtd dtd = disk.load("<!DOCTYPE r [<!ENTITY % p \"<!ENTITY e 'x'>\">%p;]>");
  CHECK(dtd.refers_outside);
  CHECK(dtd.entities.at("e").outside_document);
  CHECK_FALSE(
      disk.load("<!DOCTYPE r [<!-- %p; --><!ENTITY % p 'x'><!ATTLIST r a CDATA '%p;'>]>").refers_outside);
  CHECK(disk.load("<?xml version='1.0' standalone='yes'?>").standalone);
}

TEST_CASE("a missing module is named, and costs only itself") {
  const Disk disk;
  disk.write("half.dtd", "<!ENTITY % m SYSTEM 'gone.mod'>%m;<!ENTITY kept 'yes'><!ELEMENT r %model;>");
  const Dtd dtd = disk.load("<!DOCTYPE r SYSTEM 'half.dtd'>");
  CHECK_THAT(dtd.missing.at(0), Contains("gone.mod") && Contains("--dtd-dir"));
  CHECK(dtd.entities.at("kept").text == "yes");
}

TEST_CASE("no entity is dropped from an attribute default") {
  const Dtd dtd = Disk().load(
      "<!DOCTYPE r SYSTEM 'absent.dtd' [<!-- &1x; --><!ENTITY in '&eacute;'>"
      "<!ATTLIST r t CDATA 'M&uuml;ller &own; &late; &in; &LT;&amp;'><!ENTITY late '&#37;&#39;'>]>");
  CHECK(dtd.attributes.at("r").at(0).default_value == "Müller &own; %' é <&");
  CHECK(dtd.entities.size() == 2);
}

TEST_CASE("broken and exploding DTDs are refused with their place") {
  const Disk disk;
  const auto error_of = [&](const std::string& prolog) { return refusal([&] { disk.load(prolog); }); };
  CHECK_THAT(error_of("<!DOCTYPE r [\n<!ELEMENT>]>"), Contains("d.xml:6:"));
  disk.write("bad.dtd", "\n\n<!ELEMENT r (a,|b)>");
  CHECK_THAT(error_of("<!DOCTYPE r SYSTEM 'bad.dtd'>"), Contains("bad.dtd:3:"));
  disk.write("loop.dtd", "<!ENTITY % self SYSTEM 'loop.dtd'>%self;");
  CHECK_THAT(error_of("<!DOCTYPE r SYSTEM 'loop.dtd'>"), Contains("recursive"));

  std::string bomb = "<!ENTITY % e0 '" + std::string(1000, 'x') + "'>";
  for (int level = 1; level < 30; ++level) {
    const std::string below = "%e" + std::to_string(level - 1) + ';';
    bomb.append("<!ENTITY % e").append(std::to_string(level)).append(" '").append(below).append(below) +=
        "'>";
  }
  disk.write("bomb.dtd", bomb);
  CHECK_THAT(error_of("<!DOCTYPE r SYSTEM 'bomb.dtd'>"), Contains("limit"));
  CHECK_THAT(error_of("<!DOCTYPE r [<!ELEMENT r " + std::string(50'000, '(') + 'a' +
                      std::string(50'000, ')') + ">]>"),
             Contains("limit"));

  disk.write("large.dtd", "<!--" + std::string(20 << 20, ' ') + "-->");
  CHECK(error_of("<!DOCTYPE r SYSTEM 'large.dtd'>") == "taken");
}

TEST_CASE("references stay inside the given folders") {
  const test::Scratch disk;
  const auto secret = disk.write("in-private/secret.txt", "secret");
  disk.write("in/shared.ent", "shared");
  disk.write("in/sub/near.dtd", "near");
  disk.write("dtds/1.1/journal.dtd", "old");
  disk.write("dtds/1.2/journal.dtd", "new");
  std::filesystem::create_symlink(secret, disk / "in/sub/link.ent");
  REQUIRE(mkfifo((disk / "in/sub/pipe").c_str(), 0600) == 0);
  const auto resolver = make_disk_resolver({{disk / "in/"}, {disk / "dtds"}});
  const auto resolve = [&](const std::string& id) {
    return resolver->resolve({"", id, disk / "in/sub/d.xml"});
  };

  CHECK(text_of(resolve("../shared.ent")) == "shared");
  CHECK(text_of(resolve("https://example.invalid/x/near.dtd")) == "near");
  CHECK(text_of(resolve("C:\\dtds\\near.dtd")) == "near");
  CHECK(text_of(resolve("https://example.invalid/1.2/journal.dtd")) == "new");
  CHECK(resolve("near.dtd").text == resolve("./near.dtd").text);
  for (const std::string& id :
       std::vector<std::string>{secret, "file://" + secret.string(), "../../in-private/secret.txt",
                                "%2e%2e/%2e%2e/in-private/secret.txt", "link.ent", "pipe", ".."}) {
    CHECK(text_of(resolve(id)) == "refused");
    CHECK_THAT(resolve(id).refusal, Contains(id));
  }
}

TEST_CASE("catalogs map identifiers to files, and open no more than their targets' folders") {
  const test::Scratch disk;
  for (const char* name : {"public", "system", "suffix", "tree/deep", "delegated", "next"}) {
    disk.write(std::string("lib/") + name, name);
  }
  disk.write("secret", "secret");
  disk.write("other.xml", "<no-catalog/>");
  disk.write("delegate.xml", "<catalog><public publicId='-//D//x' uri='lib/delegated'/></catalog>");
  disk.write("next.xml",
             "<catalog><uri name='urn:n' uri='lib/next'/><nextCatalog catalog='main.xml'/></catalog>");
  const auto catalog = disk.write("main.xml", R"(
      <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <nextCatalog catalog="absent.xml"/><nextCatalog catalog="secret"/><nextCatalog catalog="other.xml"/>
        <nextCatalog catalog="next.xml"/>
        <group xml:base="lib/">
          <public publicId="-//A//B  C" uri="public"/>
          <public publicId="ISO/IEC 1:2::a+b%//EN" uri="public"/>
          <system systemId="urn:s" uri="system"/>
          <systemSuffix systemIdSuffix="/end.dtd" uri="suffix"/>
          <rewriteSystem systemIdStartString="urn:r/" rewritePrefix="./"/>
          <rewriteSystem systemIdStartString="urn:r/long/" rewritePrefix="tree/"/>
        </group>
        <group prefer="system"><public publicId="-//P" uri="lib/public"/></group>
        <delegatePublic publicIdStartString="-//D" catalog="delegate.xml"/>
      </catalog>)");
  const auto resolver = make_disk_resolver({.catalogs = {catalog}});
  const auto text = [&](const ExternalId& id) { return text_of(resolver->resolve(id)); };

  CHECK(text({"-//A//B\nC", "other"}) == "public");
  CHECK(text({"-//A//B C", "urn:s"}) == "system");
  CHECK(text({"", "urn:publicid:-:A:B+C"}) == "public");
  CHECK(text({"URN:publicid:ISO%2FIEC+1%3a2;a%2Bb%25:EN", "other"}) == "public");
  CHECK(text({"-//P", "urn:publicid:-:D:x"}) == "public");
  CHECK(text({"-//P", "other"}) == "refused");
  CHECK(text({"", "any/end.dtd"}) == "suffix");
  CHECK(text({"", "urn:r/long/deep"}) == "tree/deep");
  CHECK(text({"-//D//x", "other"}) == "delegated");
  CHECK(text({"", "urn:n"}) == "next");
  CHECK(text({"", "urn:r/../secret"}) == "refused");

  const std::string target = resolver->resolve({"", "urn:s"}).location;
  CHECK(text({"", "tree/deep", target}) == "tree/deep");
  CHECK(text({"", "../secret", target}) == "refused");
  CHECK(text({"", "lib/tree/deep", disk / "d.xml"}) == "refused");
  CHECK_THAT(refusal([&] { make_disk_resolver({.catalogs = {disk / "absent.xml"}}); }),
             Contains("absent.xml"));
}

TEST_CASE("standard entities agree with libxml2's HTML table") {
  int compared = 0;
  for (unsigned code = 1; code < 0x2700; ++code) {
    const htmlEntityDesc* entity = htmlEntityValueLookup(code);
    if (entity == nullptr || code == 0x2329 || code == 0x232A) continue;  // HTML 5 moved lang and rang
    xmlChar utf8[5] = {};
    xmlCopyCharMultiByte(utf8, static_cast<int>(code));
    CHECK(standard_entity(entity->name) == reinterpret_cast<const char*>(utf8));
    ++compared;
  }
  CHECK(compared > 240);
  CHECK(standard_entity("b.alpha") == "𝛂");
  CHECK(standard_entity("nvlt") == "<\u20D2");
  CHECK_FALSE(standard_entity("uum"));
}

}  // namespace
}  // namespace xylem::formats
