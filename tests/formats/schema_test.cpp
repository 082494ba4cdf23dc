#include "formats/schema/schema.h"

#include <libxml/parser.h>
#include <libxml/xmlschemastypes.h>

#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "formats/schema/type_tree.h"
#include "tests/formats/refusal.h"
#include "tests/support/scratch.h"

namespace xylem::formats {
namespace {

using Catch::Contains;
using Names = std::set<std::string>;

const xmlChar* xml(const char* text) { return reinterpret_cast<const xmlChar*>(text); }

std::string xsd(const std::string& body, const std::string& attributes = "") {
  return "<x:schema xmlns:x='http://www.w3.org/2001/XMLSchema' " + attributes + ">\n" + body + "</x:schema>";
}

struct Folder : test::Scratch {
  std::string warnings;

  Schema load(std::string_view text) {
    return load_schema(write("main", text), {}, [&](const std::string& warning) { warnings += warning; });
  }
};

/// One element on a line: its content, data type, children and attributes.
std::string describe(const Schema& schema, std::string_view name) {
  const auto element = std::ranges::find(schema.elements, name, &Schema::Element::name);
  if (element == schema.elements.end()) return "undeclared";
  std::string text(content_text(element->content));
  if (!element->data_type.empty()) text += ' ' + element->data_type;
  for (const Schema::Child& child : element->children) {
    text += ' ' + schema.elements[child.type].name + occurrence_text(child.least, child.most);
  }
  for (const Schema::Attribute& attribute : element->attributes) {
    text += " @" + attribute.name + '=' + attribute.data_type + (attribute.required ? "!" : "");
  }
  return text;
}

std::string tree(const Schema& schema, const TypeTreeOptions& options) {
  std::string text;
  unfold(schema, options, [&](const TypeRow& row) {
    for (const uint32_t id : row.ids) text += std::to_string(id);
    for (const uint32_t place : row.places) text += '/' + std::to_string(place);
    text.append(row.recursive ? "r" : "").append(row.cut ? "+" : "") += ' ';
    return true;
  });
  return text;
}

TEST_CASE("a DTD's content models become counts") {
  const Schema schema = Folder().load(
      "<!-- c --><!ELEMENT r (a,(b|(c,a))+,d?,d,u)><!ELEMENT a (#PCDATA)><!ELEMENT b (#PCDATA|a)*>"
      "<!ELEMENT c EMPTY><!ELEMENT d ANY><!ATTLIST c id ID #REQUIRED>");
  CHECK(describe(schema, "r") == "elements a+ b* c* d1..2 u1");
  CHECK(describe(schema, "a") == "text");
  CHECK(describe(schema, "b") == "mixed a*");
  CHECK(describe(schema, "c") == "empty @id=ID!");
  CHECK(schema.find_child(0, "c") == 2U);
  CHECK_FALSE(schema.find_global("u"));
  CHECK(describe(Folder().load("<!DOCTYPE r [<!ELEMENT r (r?)>]><r/>"), "r") == "elements r?");
}

TEST_CASE("XML Schema's ways to build types") {
  const Schema schema = Folder().load(xsd(R"(
      <x:element name="r"><x:complexType><x:complexContent><x:extension base="base">
        <x:group ref="g" maxOccurs="3"/><x:attribute name="n" type="small" use="required"/>
      </x:extension></x:complexContent></x:complexType></x:element>
      <x:complexType name="base" mixed="true">
        <x:sequence><x:element name="price" type="money" minOccurs="0"/><x:element ref="shape"/></x:sequence>
        <x:attributeGroup ref="common"/>
      </x:complexType>
      <x:element name="narrow"><x:complexType><x:complexContent><x:restriction base="base">
        <x:sequence><x:element ref="circle"/></x:sequence><x:attribute name="id" use="prohibited"/>
      </x:restriction></x:complexContent></x:complexType></x:element>
      <x:group name="g"><x:sequence><x:element name="price" type="money"/><x:element ref="r" minOccurs="0"/></x:sequence></x:group>
      <x:attributeGroup name="common"><x:attribute name="id" type="x:ID"/><x:attribute ref="xml:lang"/></x:attributeGroup>
      <x:element name="shape" abstract="true" type="x:date"/>
      <x:element name="circle" substitutionGroup="shape"/><x:element name="dot" substitutionGroup="circle"/>
      <x:element name="free"/>
      <x:element name="sizes"><x:simpleType><x:list itemType="small"/></x:simpleType></x:element>
      <x:simpleType name="small"><x:restriction base="x:int"><x:maxInclusive value="9"/></x:restriction></x:simpleType>
      <x:complexType name="money"><x:simpleContent><x:extension base="x:decimal">
        <x:attribute name="unit" type="x:token"/>
      </x:extension></x:simpleContent></x:complexType>)"));
  CHECK(describe(schema, "r") == "mixed price1..4 circle? dot? r0..3 @id=xs:ID @xml:lang= @n=xs:int!");
  CHECK(describe(schema, "narrow") == "elements circle? dot? @xml:lang=");
  CHECK(describe(schema, "price") == "text xs:decimal @unit=xs:token");
  CHECK(describe(schema, "dot") == "text xs:date");
  CHECK(describe(schema, "free") == "any");
  CHECK(describe(schema, "sizes") == "text xs:anySimpleType");
  CHECK(schema.name_ids() == std::vector<uint32_t>{0, 1, 2, 1, 3, 4, 5, 6, 7});
  CHECK(schema.find_global("any:r") == 0U);
  CHECK_FALSE(schema.find_global("price"));
}

TEST_CASE("modules that loop end, and missing ones are named") {
  Folder folder;
  folder.write(
      "sub/other.xsd",
      xsd("<x:import namespace='urn:m' schemaLocation='../main'/><x:element name='far' type='x:time'/>",
          "targetNamespace='urn:o'"));
  folder.write("chameleon.xsd",
               xsd("<x:include schemaLocation='chameleon.xsd'/><x:element name='near' type='x:byte'/>"
                   "<x:group name='g'><x:all><x:element ref='near'/></x:all></x:group>"));
  const Schema schema =
      folder.load(xsd(R"(
      <x:redefine schemaLocation="chameleon.xsd">
        <x:group name="g"><x:sequence><x:group ref="g"/><x:element ref="o:far"/></x:sequence></x:group>
      </x:redefine>
      <x:import namespace="urn:o" schemaLocation="sub/other.xsd"/>
      <x:import namespace="urn:g" schemaLocation="https://example.invalid/gone.xsd"/>
      <x:element name="r"><x:complexType><x:sequence><x:group ref="g"/><x:element ref="g:lost"/></x:sequence></x:complexType></x:element>)",
                      "targetNamespace='urn:m' xmlns='urn:m' xmlns:o='urn:o' xmlns:g='urn:g'"));
  CHECK(describe(schema, "r") == "elements near1 far1 lost1");
  CHECK(schema.elements.size() == 4);
  CHECK_THAT(folder.warnings, Contains("main:7") && Contains("gone.xsd"));
}

TEST_CASE("a broken schema is refused at its line") {
  const std::pair<std::string, std::string> cases[] = {
      {"<x:element name='a' type='nothing'/>", "nothing is not declared"},
      {"<x:element name='a' type='x:strng'/>", "x:strng is not declared"},
      {"<x:element name='a' type='y:int'/>", "xmlns:y"},
      {"<x:element/>", "name"},
      {"<x:elemnt name='a'/>", "<elemnt>"},
      {"<x:element name='a'>", "mismatched"},
      {"<x:element name='a' substitutionGroup='a'/>", "itself"},
      {"<x:element name='a' type='t'/><x:simpleType name='t'><x:restriction base='t'/></x:simpleType>",
       "itself"},
      {"<x:element name='a'><x:complexType><x:all maxOccurs='many'/></x:complexType></x:element>",
       "maxOccurs"},
  };
  for (const auto& wrong : cases) {
    CHECK_THAT(test::refusal([&] { Folder().load(xsd(wrong.first)); }),
               Contains("main:2") && Contains(wrong.second));
  }
  CHECK_THAT(test::refusal([] { Folder().load("<grammar/>"); }), Contains("RELAX NG"));
}

TEST_CASE("the tree of types is unfolded within its limits") {
  const Schema schema = Folder().load("<!ELEMENT p EMPTY><!ELEMENT book (sec)><!ELEMENT sec (p,sec?)>");
  CHECK(tree(schema, {}) == "1 12/1 120/1/1 122/1/2r+ ");
  CHECK(tree(schema, {.root = "sec", .recursion = 1}) == "2 20/1 22/2r 220/2/1 222/2/2r+ ");
  CHECK(tree(schema, {.depth = 1}) == "1 12/1+ ");
  CHECK_FALSE(unfold(schema, {}, [](const TypeRow&) { return true; }));
  CHECK_THAT(test::refusal([&] { tree(schema, {.root = "chapter"}); }), Contains("chapter"));
}

Names names_found_by_others(const std::string& file) {
  Names names;
  if (file.ends_with(".dtd")) {
    xmlSetStructuredErrorFunc(nullptr, [](void*, auto*) {});
    xmlSetExternalEntityLoader(xmlNoNetExternalEntityLoader);
    xmlDtd* dtd = xmlParseDTD(nullptr, xml(file.c_str()));
    REQUIRE(dtd != nullptr);
    for (const xmlNode* node = dtd->children; node != nullptr; node = node->next) {
      if (node->type == XML_ELEMENT_DECL) names.insert(reinterpret_cast<const char*>(node->name));
    }
    xmlFreeDtd(dtd);
    return names;
  }
  const std::string text = test::read_file(file);
  const std::string_view start = "<xs:element name=\"";
  for (size_t at = text.find(start); at != std::string::npos; at = text.find(start, at)) {
    at += start.size();
    names.insert(text.substr(at, text.find('"', at) - at));
  }
  return names;
}

TEST_CASE("DocBook and XHTML load with the names that others find") {
  for (const std::string file :
       {"/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd",
        "/usr/share/xml/w3c-sgml-lib/schema/dtd/REC-xhtml1-20020801/xhtml1-strict.dtd",
        "/usr/share/xml/docbook/schema/xsd/5.0/docbook.xsd"}) {
    INFO(file << " comes with a package of tools/packages.txt");
    REQUIRE(std::filesystem::exists(file));
    const Schema schema = load_schema(file, {}, {});
    Names names;
    for (const Schema::Element& element : schema.elements) names.insert(element.name);
    CHECK(names.size() > 70);
    CHECK(names == names_found_by_others(file));
    CHECK(deserialize_schema(serialize(schema)) == schema);
    size_t rows = 0;
    CHECK(unfold(schema, {}, [&](const TypeRow&) { return ++rows > 0; }));
    CHECK(rows <= kDefaultTreeRows);
  }
}

TEST_CASE("the stored form is fixed, and damage to it is harmless") {
  const std::string bytes = serialize(Folder().load("<!ELEMENT r (r*)><!ATTLIST r r ID #REQUIRED>"));
  CHECK(bytes == std::string("\1\0\1\0\1r\2\1\0\0\1\0\0\0\1\1\0\2ID\1", 21));
  for (size_t at = 0; at < bytes.size(); ++at) {
    CHECK_THROWS_AS(deserialize_schema(bytes.substr(0, at)), InputError);
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = bytes;
      damaged[at] = static_cast<char>(damaged[at] ^ (1 << bit));
      test::refusal([&] { tree(deserialize_schema(damaged), {}); });
    }
  }
}

TEST_CASE("values are judged as libxml2 judges them") {
  const std::pair<std::string, std::string> samples[] = {{"decimal", "-12.50"},
                                                         {"integer", "+120"},
                                                         {"byte", "-128"},
                                                         {"short", "32767"},
                                                         {"positiveInteger", "01"},
                                                         {"double", "1.5E-10"},
                                                         {"boolean", "1"},
                                                         {"date", "2100-02-28Z"},
                                                         {"date", "2000-02-29"},
                                                         {"time", "23:59:59.25"},
                                                         {"dateTime", "2024-12-31T10:00:00+13:00"},
                                                         {"gYearMonth", "-1999-12"},
                                                         {"gMonthDay", "--02-29"},
                                                         {"duration", "P1Y2M3DT4H5M6S"},
                                                         {"hexBinary", "0aFF"}};
  xmlSchemaInitTypes();
  std::mt19937_64 random(test::seed());
  for (const auto& [name, sample] : samples) {
    xmlSchemaType* type =
        xmlSchemaGetPredefinedType(xml(name.c_str()), xml("http://www.w3.org/2001/XMLSchema"));
    for (int round = 0; round < 300; ++round) {
      std::string text = sample;
      text[random() % text.size()] = "0123456789-x"[random() % 12];
      if (text.starts_with("0000")) continue;  // the year 0 came with XML Schema 1.1
      CAPTURE(name, text);
      REQUIRE(is_value_of("xs:" + name, text) ==
              (xmlSchemaValidatePredefinedType(type, xml(text.c_str()), nullptr) == 0));
    }
  }
  CHECK(is_value_of("xs:int", "\n 5 "));
  CHECK_FALSE(is_value_of("xs:decimal", ""));
  CHECK(is_value_of("xs:string", "anything"));
}

}  // namespace
}  // namespace xylem::formats
