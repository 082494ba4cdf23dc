// What libxml2 cannot judge: a corpus of documents, later functions, dates, plans and the Results interface.
#include <catch2/catch.hpp>

#include "reader/api/access.h"
#include "reader/xpath/streaming/select.h"
#include "tests/reader/xpath/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using Catch::Contains;

const TestIndex::Documents kShop = {
    {"b",
     "<shop xmlns='urn:s' xmlns:t='urn:t'><item id='1' "
     "t:tag='x'><price>50</price><when>2019-12-31</when></item>"
     "<item id='2'><price>1<!-- "
     "-->50</price><when>2020-01-01T01:00:00+02:00</when></item><t:note>Straße</t:note></shop>"},
    {"a",
     "<shop><item id='3'><price>100</price><when>2020-01-01</when></item>"
     "<item id='4' xml:id='last'><price>250.0</price><when>soon</when></item></shop>"}};

std::string explained(const Snapshot& snapshot, const std::string& xpath) {
  Results results = snapshot.query(xpath);
  results.count();
  return results.explain();
}

TEST_CASE("expressions over a corpus") {
  TestIndex index;
  index.add(kShop);
  const Snapshot shop = index.latest();
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"count(/)", "2"},
      {"count(shop/item)", "4"},
      {"string((//item)[3]/@id)", "3"},
      {"string-join((//item)[position() > 1][last() - 1]/@id)", "3"},
      {"string-join(((//item)[1] | (//item)[last()] | //item[2])/@id, '+')", "1+2+4"},
      {"string-join(//item[price = /shop/item[1]/price]/@id, ' ')", "1 3"},
      {"//item[1]/price = //item[2]/price - 50", "true"},
      {"id('last')", "/shop[1]/item[2]"},
      {"count(//t:note | //*:note | //note)", "1"},
      {"//@*:tag", "/shop[1]/item[1]/@t:tag"},
      {"count(//item/namespace::*)", "8"},
      {"string(//*:note/namespace::t)", "urn:t"},
      {"//@t:tag/following::*[1]", "/shop[1]/item[1]/price[1]"},
      {"distinct-values(//item/@id[. > 2] | //price[. = 100] | //shop/item[1]/price)", "50 3 100 4"},
      {"count(distinct-values(//item/../@none))", "0"},
      {"concat(min(//price), ' ', max(//price), ' ', avg(//price), ' ', sum(//price))", "50 250 137.5 550"},
      {"concat(min(//none), max(//when), exists(//when), empty(//when))", "NaNNaNtruefalse"},
      {"concat(upper-case(//t:note), lower-case('ÄB'), ends-with('ab', 'b'))", "STRASSEäbtrue"},
      {"concat(matches(//t:note, '^s\\w+$', 'i'), matches('a b', 'a b', 'x'), matches('a.', '.', 'q'))",
       "truefalsetrue"},
      {"concat(substring('12345', 1.5, 2.6), '|', substring('12345', -1 div 0, 1 div 0), '|', "
       "substring('한국어', 2))",
       "234||국어"},
      {"concat(round(-2.5), ' ', 1 div round(-0.2), ' ', 5 mod -2, ' ', 1 div 3, ' ', 1000000 * 1000000 * "
       "1000000000)",
       "-2 -Infinity 1 0.3333333333333333 1000000000000000000000"},
      {"string-join(//item[price > 100]/@id, ' ')", "2 4"},
      {"string-join(//item[when >= xs:date('2020-01-01')]/@id, ' ')", "3"},
      {"string-join(//item[xs:dateTime(when) = xs:dateTime('2019-12-31T23:00:00Z')]/@id, ' ')", "2"},
      {"string-join(//item[xs:date('2020-01-01') != when]/@id, ' ')", "1 2"},
  };
  for (const auto& [xpath, expected] : cases) {
    CAPTURE(xpath);
    CHECK(joined_answer(shop, xpath) == expected);
  }
  CHECK(joined_answer(shop, "count(//item)", {.strict_namespaces = true}) == "2");
  CHECK(joined_answer(shop, "count(//s:item[@s2:tag])", {.namespaces = {{"s", "urn:s"}, {"s2", "urn:t"}}}) ==
        "1");
  CHECK(joined_answer(shop, "string(//item[$n][price > $p]/@id)",
                      {.variables = {{"n", 2.0}, {"p", "200"}}}) == "4");
  CHECK(joined_answer(shop, "sum(//price)", {.documents = {"a"}}) == "350");

  TestIndex other;
  other.add("c", "<item id='5'>more</item>");
  const Snapshot both = shop.with(other.latest());
  CHECK(joined_answer(both, "concat(count(//item), (//item)[last()]/@id, //item contains text 'more')") ==
        "55true");
}

TEST_CASE("results count, group, explain and hint") {
  TestIndex index;
  index.add(kShop);
  const Snapshot shop = index.latest();

  Results items = shop.query("//item");
  CHECK(std::get<Node>(*items.next()).document() == "b");
  CHECK(items.count() == 3);
  CHECK_FALSE(items.next());

  const std::vector<Results::Group> groups = shop.query("//item").group_by("price > 60");
  REQUIRE(groups.size() == 2);
  CHECK((groups[0].value == "true" && groups[0].count == 3 && groups[1].count == 1));
  CHECK(shop.query("//shop").group_by("item/@id").size() == 4);
  CHECK_THROWS_AS(shop.query("1").group_by("."), Error);

  CHECK_THAT(explained(shop, "//item/price"), Contains("counted in the path summary: estimated 4"));
  CHECK_THAT(explained(shop, "//item[@id = '3']"),
             Contains("attribute index") && Contains("estimated 1, actual 1"));
  CHECK_THAT(explained(shop, "//item[price > 100]"), Contains("range read for price > 100"));
  CHECK_THAT(explained(shop, "//item[when >= xs:date('2020-01-01')]"), Contains("range read"));
  CHECK_THAT(explained(shop, "//item[@id][. contains text 'soon']"), Contains("word index"));

  CHECK(shop.query("//item[price]/@id").hints().empty());
  CHECK(shop.query("//item[prise]").hints() == Answer{"no element is named 'prise'; the nearest is 'price'"});
  CHECK_THAT(shop.query("//note").hints().at(0), Contains("*:note"));
}

TEST_CASE("joining an element's text stops at the limit, and a comparison joins only what it needs") {
  TestIndex index;
  index.add("d", "<r><a>12</a><a>34</a><a>56</a><a>78</a></r>");
  const QueryOptions options{.text_limit = 4};
  CHECK(joined_answer(index.latest(), "string-length(/r)") == "8");
  CHECK_THROWS_WITH(joined_answer(index.latest(), "string-length(/r)", options),
                    Contains("limit of 4 bytes"));
  CHECK(joined_answer(index.latest(), "concat(/r = '12', /r != '12', /r = '1234')", options) ==
        "falsetruefalse");
}

TEST_CASE("one name in many namespaces makes a path for each") {
  std::string xml;
  for (int n = 0; n < 600; ++n) xml += "<a xmlns='u" + std::to_string(n % 300) + "'/>";
  TestIndex index;
  index.add("d", "<r>" + xml + "</r>");
  index.close();
  index.add("e", "<r><a/>" + xml + "</r>");
  std::map<uint64_t, int> paths_by_count;
  index.latest().for_each_path([&](const PathInfo& path) { return ++paths_by_count[path.count] > 0; });
  CHECK(paths_by_count == std::map<uint64_t, int>{{1, 1}, {2, 1}, {4, 300}});
}

TEST_CASE("an element may have thousands of attributes") {
  std::string xml = "<r xmlns:p='urn:p'><e";
  for (int n = 0; n < 3000; ++n)
    xml += " p:a" + std::to_string(n) + "='&#" + std::to_string(48 + n % 10) + ";'";
  TestIndex index;
  index.add("d", xml + " xmlns:q='urn:q' q:last='x'/></r>");
  CHECK(joined_answer(index.latest(), "sum(//@p:*), (//@*)[2500]/name(), (//@*)[last()]/namespace-uri()",
                      {.namespaces = {{"p", "urn:p"}}}) == "13500 p:a2499 urn:q");
}

TEST_CASE("targets for search and edit") {
  TestIndex index;
  index.add(kShop);
  const auto corpus = reader::Access::corpora(index.latest()).front();
  CHECK(reader::select_in_document(*corpus, corpus->id_of("b"), "shop/item", {}, "urn:s").size() == 2);
  CHECK(reader::select_in_document(*corpus, corpus->id_of("a"), "shop/item", {}, "urn:s").empty());
  CHECK_THROWS_AS(reader::select_in_document(*corpus, corpus->id_of("a"), "count(*)", {}), Error);
  CHECK(std::ranges::count(reader::selected_paths(*corpus, "//item/price | //*:note", {}).value(), true) ==
        3);
  CHECK_FALSE(reader::selected_paths(*corpus, "//item[1]", {}));
  CHECK_FALSE(reader::selected_paths(*corpus, "//item/@id", {}));
}

TEST_CASE("a large document is read only as far as needed, and a long query can be cancelled") {
  std::string xml = "<r>";
  for (int i = 0; i < 40000; ++i) xml += "<p n='" + std::to_string(i) + "'>text</p>";
  TestIndex index;
  index.add("large", xml + "</r>");
  const Snapshot snapshot = index.latest();

  Results first = snapshot.query("//p[@n mod 2 = 0]");
  REQUIRE(first.next());
  CHECK_THAT(first.explain(), Contains("results: 5461;"));
  CHECK(first.count() == 19999);
  CHECK(joined_answer(snapshot, "count(//p[@n = /r/p[position() mod 4 = 0]/@n])") == "10000");

  Results slow = snapshot.query("//p[count(following::p) = 1]", {.cancelled = [] { return true; }});
  CHECK_THROWS_WITH(slow.count(), Contains("cancelled"));
}

}  // namespace
}  // namespace xylem::test
