// Dates, paths, and bringing back the past.
#include <catch2/catch.hpp>

#include "tests/pipeline/history/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

TEST_CASE("a date names the last commit up to its end") {
  TestIndex index;
  for (const char* date : {"1899-01-05", "2004-06-01", "2004-06-01T09:30:20Z", "2004-06-30T23:00:00-02:00"}) {
    index.writer().set_date(date);
    index.add("d", fmt::format("<r>{}</r>", date));
  }
  index.writer().tag("2004-07-01", 1);
  const Index opened = Index::open(index.path());
  const std::vector<std::pair<std::string, uint64_t>> commits = {
      {"2004-05-31", 1}, {"2004-06-01", 3}, {"2004-06-01T09:30:19Z", 2}, {"2004-06-01 09:30", 3},
      {"2004-06", 3},    {"2004-02", 1},    {"2004-07-02", 4},           {"2004-07-01", 1}};
  for (const auto& commit : commits) CHECK(opened.at(commit.first).commit() == commit.second);
  CHECK_THROWS_WITH(opened.at("1899-01-04"), Catch::Contains("its first is of 1899-01-05T00:00:00Z"));
  CHECK_THROWS_WITH(opened.at("01/02/2004"), Catch::Contains("ambiguous"));
  CHECK_THROWS_WITH(opened.at("2004"), Catch::Contains("2004-12"));
  CHECK_THROWS_WITH(index.writer().set_date("2004-06-30"), Catch::Contains("before"));
  CHECK_THROWS_WITH(index.writer().set_date("03.04.2020"), Catch::Contains("ambiguous"));
  CHECK_THROWS_WITH(index.writer().set_date("2020-04"), Catch::Contains("no day"));
  CHECK_THROWS_WITH(index.writer().set_date("2021-02-29"), Catch::Contains("calendar"));
}

TEST_CASE("the path that a result has finds its element again") {
  TestIndex index;
  index.add("d", "<r xmlns='urn:a' xmlns:n='urn:a'><p/><n:p/><p xmlns='urn:b'><i/></p><p/></r>");
  const Document document = index.latest().document("d");
  for (const Item& item : index.latest().query("//*")) {
    const Node& node = std::get<Node>(item);
    CHECK(document.element(node.path()).label() == node.label());
    CHECK(index.edit("d", {Edit::Verb::set_attribute, node.path(), "1", "k"}).front() == node.label());
  }
  CHECK(document.element("/r/p[2]/i").label() == "/3/1");
  CHECK_THROWS_WITH(document.element("/r/p/i"), Catch::Contains("several"));
  CHECK_THROWS_WITH(document.element("/r[1]/p[4]"), Catch::Contains("no element"));
  for (const char* wrong : {"", "r", "/r/", "//p", "/r[x]", "/r[1]/@k", "/r/text()[1]", "/1/x"})
    CHECK_THROWS_WITH(document.element(wrong), Catch::Contains("not a label"));
}

TEST_CASE("a revert brings back bytes and attachments, and gives no deleted label again") {
  using Labels = std::vector<std::string>;
  TestIndex index;
  index.add("d", "<r><a>one two three four five</a><a><fig/></a><c/></r>");
  index.writer().attach("d", "/r[1]/a[2]/fig[1]", "f.png", "picture");
  index.writer().commit();
  index.edit("d", {Edit::Verb::remove, "/2"});
  index.edit("d", {Edit::Verb::replace, "/1", "<b>wholly other words in its place</b>"});
  index.writer().attach("d", "/3", "later.png", "later");
  index.writer().commit();
  for (int again = 0; again < 2; ++again) {
    index.writer().revert("d", 2);
    index.writer().commit();
    const Document now = index.latest().document("d");
    CHECK(answers_of(index.latest()) == answers_of(index.at(2)));
    CHECK(labels_in(index.latest(), "d") == Labels{"/", "/1", "/2.5", "/2.5/1", "/3"});
    CHECK(now.attachments().size() == 1);
    CHECK(now.attachment("f.png", "/2.5/1") == "picture");
  }
  index.writer().compact(3);
  CHECK_THROWS_WITH(index.writer().revert("d", 2), Catch::Contains("dropped"));
  CHECK_THROWS_WITH(index.writer().revert_to("2"), Catch::Contains("dropped"));
}

TEST_CASE("a revert of the index changes just the documents that differ") {
  TestIndex index;
  index.add({{"changed", "<r>oak</r>"}, {"gone", "<r><p>elm</p></r>"}, {"same", "<r>7</r>"}});
  index.writer().attach("gone", "/1", "f.png", "picture");
  index.writer().commit();
  index.add({{"changed", "<?xml version='1.0' encoding='latin1'?><r>\xE9</r>"},
             {"new", "<r/>"},
             {"same", "<r>8</r>"}});
  index.writer().remove("gone");
  index.add("same", "<r>7</r>");
  index.writer().revert_to("2");
  CHECK(index.writer().commit() == 5);
  CHECK(answers_of(index.latest()) == answers_of(index.at(2)));
  CHECK(index.latest().document("gone").attachment("f.png", "/2") == "picture");
  const CommitInfo commit = index.latest().log().back();
  CHECK(std::vector{commit.added, commit.changed, commit.removed} == std::vector<uint64_t>{1, 1, 1});
  index.edit("changed", {Edit::Verb::append, "/", "é"});
  CHECK(index.latest().document("changed").node().bytes() == "<r>oaké</r>");
}

}  // namespace
}  // namespace xylem::test
