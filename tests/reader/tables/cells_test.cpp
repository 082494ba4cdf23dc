// What a cell holds, and what is refused.
#include <catch2/catch.hpp>
#include <sstream>

#include "reader/columns/definition.h"
#include "tests/support/rows.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using Catch::Contains;

std::string plain_of(const std::string& xml, const std::string& toml = {}) {
  TestIndex index(toml);
  index.add("d", xml);
  return index.latest().document("d").root().plain_text();
}

TEST_CASE("plain text is what a reader would copy") {
  CHECK(plain_of("<by><last>Lee</last><first>Ann</first></by>") == "Lee Ann");
  CHECK(plain_of("<p> Oak\n\t<b>plank</b>s, <i>CO</i><sub>2</sub> </p>") == "Oak planks, CO2");
  CHECK(plain_of("<p>a &amp; <![CDATA[<b>]]><!--no--><?no?> c</p>") == "a & <b> c");
  CHECK(plain_of("<l>one<lb/>two</l>") == "one two");
  CHECK(plain_of("<p>seen<note>hidden</note>.</p>", "skip = ['note']") == "seen.");
  CHECK(plain_of("<t><i>H</i><sub>2</sub></t>", "inline = ['i', 'sub']") == "H2");
}

TEST_CASE("a column has a type, and a value that is not of it gives an empty cell and one warning") {
  TestIndex index;
  index.add("d",
            "<r><e><v> 9007199254740993 </v><v>2</v></e><e><v>4.50</v></e><e><v>n/a</v></e><e/>"
            "<e><v>2020-02-29</v></e><e><v>true</v></e></r>");
  const auto cells = [&](const std::string& type) {
    return ask(index.latest(), {"query", "//e", "column=c:" + type + "=v"});
  };
  CHECK(cells("text") == Lines{"9007199254740993; 2", "4.50", "n/a", "-", "2020-02-29", "true"});
  CHECK(cells("list") == Lines{"[9007199254740993,2]", "[4.50]", "[n/a]", "[]", "[2020-02-29]", "[true]"});
  CHECK(cells("integer") == Lines{"9007199254740993", "-", "-", "-", "-", "-"});
  CHECK(cells("number") == Lines{"9007199254740992", "4.5", "-", "-", "-", "-"});
  CHECK(cells("date") == Lines{"-", "-", "-", "-", "2020-02-29", "-"});
  CHECK(cells("boolean") == Lines{"-", "-", "-", "-", "-", "true"});

  Rows rows = index.latest().ask(question_of({"query", "//e", "column=c:number=v"}));
  while (rows.next()) continue;
  REQUIRE(rows.warnings().size() == 1);
  CHECK_THAT(rows.warnings()[0], Contains("3 empty cells") && Contains("'n/a'"));
}

TEST_CASE("a column of a query hides a field of its name, and fields mix both") {
  TestIndex index("[column]\nn = { path = '@n', type = 'integer' }");
  index.add("d", "<r n='7'><title>Tides</title><p>one</p></r>");
  CHECK(ask(index.latest(), {"query", "//p", "column=path=name()", "fields=doc,path,n,title"}) ==
        Lines{"d|p|7|Tides"});
}

TEST_CASE("a date filter takes a year, a month or a day for all its instants") {
  TestIndex index("[column]\nd = { path = '.', type = 'date' }");
  index.add(
      {{"a", "<d>2019-12-31T23:59:59</d>"}, {"b", "<d>2020-01-31T22:00:00</d>"}, {"c", "<d>2020-02-01</d>"}});
  const auto passing = [&](const std::string& filter) {
    return ask(index.latest(), {"ls", "", "fields=doc", "filter=" + filter});
  };
  CHECK(passing("d=2020") == Lines{"b", "c"});
  CHECK(passing("d<=2020-01") == Lines{"a", "b"});
  CHECK(passing("d>2020-01-31") == Lines{"c"});
}

TEST_CASE("what is unknown is refused with the nearest that is known") {
  TestIndex index("[column]\nyear = { path = '@y', type = 'integer' }");
  index.add("d", "<r y='2000'>word</r>");
  const auto [option, message] = GENERATE(table<std::string, std::string>({{"filter=yaer>1", "'year'"},
                                                                           {"filter=year=>1", "'>='"},
                                                                           {"filter=year>soon", "integer"},
                                                                           {"sort=yaer", "'year'"},
                                                                           {"facet=yaer", "'year'"},
                                                                           {"fields=scor", "'score'"},
                                                                           {"column=a:intger=1", "'integer'"},
                                                                           {"column=a=//[", "column 'a'"},
                                                                           {"limt=1", "'limit'"}}));
  CHECK_THROWS_WITH(ask(index.latest(), {"search", "word", option}), Contains(message));
}

TEST_CASE("no column of an index can take the name of a field that stands beside it") {
  TestIndex index;
  index.add("d", "<r>word</r>");
  for (const auto& [question, subject] : {std::pair("query", "/r"), {"search", "word"}, {"ls", ""}}) {
    std::string message;
    try {
      index.latest().ask(question_of({question, subject, "fields=?"}));
    } catch (const Error& error) {
      message = error.what();
    }
    std::istringstream listed(message.substr(message.find(" are ") + 5));
    for (std::string name; listed >> name;) {
      if (name.back() == ',') name.pop_back();
      INFO(message);
      if (name != "title") CHECK_THROWS(reader::check_index_column({name, {}, "."}));
    }
  }
}

}  // namespace
}  // namespace xylem::test
