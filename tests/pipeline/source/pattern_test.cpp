// Predicates in the patterns of records, keys and deletions.
#include <libxml/parser.h>
#include <libxml/xpath.h>

#include <catch2/catch.hpp>
#include <random>

#include "tests/pipeline/source/collect.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

/// The `n` attributes of what libxml2 selects.
std::string selected_numbers(const std::string& xml, const std::string& xpath) {
  const std::unique_ptr<xmlDoc, decltype(&xmlFreeDoc)> document(
      xmlReadMemory(xml.data(), static_cast<int>(xml.size()), "d.xml", nullptr, 0), xmlFreeDoc);
  const std::unique_ptr<xmlXPathContext, decltype(&xmlXPathFreeContext)> context(
      xmlXPathNewContext(document.get()), xmlXPathFreeContext);
  const std::unique_ptr<xmlXPathObject, decltype(&xmlXPathFreeObject)> result(
      xmlXPathEvalExpression(reinterpret_cast<const xmlChar*>(xpath.c_str()), context.get()),
      xmlXPathFreeObject);
  std::string numbers;
  std::vector<xmlNode*> taken;
  for (int i = 0; result->nodesetval != nullptr && i < result->nodesetval->nodeNr; ++i) {
    xmlNode* const node = result->nodesetval->nodeTab[i];
    xmlNode* above = node;
    while (above != nullptr && (taken.empty() || above != taken.back())) above = above->parent;
    if (above != nullptr) continue;  // a match inside a record stays part of it
    taken.push_back(node);
    numbers.append(numbers.empty() ? "" : " ")
        .append(reinterpret_cast<const char*>(node->properties->children->content));
  }
  return numbers;
}

void append_random_element(std::mt19937_64& random, size_t depth, size_t& number, std::string& xml) {
  const std::string name = random() % 2 == 0 ? "a" : "b";
  const std::array attributes = {"", " t='x'", " t='/|]'", " t=''"};
  xml += "<" + name + " n='" + std::to_string(++number) + "'" + attributes[random() % 4] + ">";
  for (size_t children = depth == 0 ? 0 : random() % 5; children > 0; --children)
    append_random_element(random, depth - 1, number, xml);
  xml += "</" + name + ">";
}

std::string random_steps(std::mt19937_64& random) {
  const std::array names = {"a", "b", "*"};
  const std::array predicates = {"", "", "", "[1]", "[ 2 ]", "[@t]", "[@t='x']", "[@t = \"/|]\"]", "[@t='']"};
  std::string path;
  for (size_t steps = 1 + random() % 3; steps > 0; --steps) {
    path += names[random() % names.size()];
    for (size_t count = random() % 3; count > 0; --count) path += predicates[random() % predicates.size()];
    if (steps > 1) path += '/';
  }
  return path;
}

TEST_CASE("patterns and keys select what the same XPath selects in libxml2") {
  std::mt19937_64 random(seed());
  size_t with_records = 0;
  size_t with_key = 0;
  for (size_t round = 0; round < 1500; ++round) {
    std::string xml;
    size_t number = 0;
    append_random_element(random, 3, number, xml);
    const std::string steps = random_steps(random);
    INFO(steps << " in " << xml);

    const bool is_anchored = round % 3 == 0 || steps == "*";
    const std::string expected = selected_numbers(xml, (is_anchored ? "/" : "//") + steps);
    REQUIRE(parse_bytes(xml, {.record = {is_anchored ? "/" + steps : steps}, .key = "@n"}).names() ==
            expected);
    with_records += expected.empty() ? 0 : 1;

    const std::string keys = selected_numbers(xml, "/*/" + steps);
    const bool is_one = !keys.empty() && keys.find(' ') == std::string::npos;
    REQUIRE(parse_bytes(xml, {.record = {"/*"}, .key = steps + "/@n"}).names() == (is_one ? keys : ""));
    with_key += is_one ? 1 : 0;
  }
  CHECK(with_records > 300);
  CHECK(with_key > 50);
}

TEST_CASE("only a deletion with a predicate counts inside a record") {
  const std::string xml = "<s><r k='1'><t>a</t><gone why='x'><id>1</id></gone></r><r k='2'/></s>";
  CHECK(parse_bytes(xml, {.record = {"r"}, .key = "@k", .deletion = "gone/id"}).names() == "1 2");
  const Parsed parsed = parse_bytes(xml, {.record = {"r"}, .key = "@k", .deletion = "gone[@why]/id"});
  REQUIRE(parsed.names() == "-1 2");
  CHECK(parsed.documents[0].source.empty());
  CHECK(parsed.report.bytes_outside_records == xml.size() - parsed.documents[1].source.size());
}

}  // namespace
}  // namespace xylem::test
