// Whatever way an index was put together, it answers as one built in a single run.
#include <catch2/catch.hpp>

#include "tests/pipeline/history/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

const std::string kRecords = "record = ['rec']\nkey = 'id'\ndelete = 'gone'\n";

std::string record(int key, const std::string& text) {
  return fmt::format("<rec><id>{}</id><p>{}</p></rec>", key, text);
}

Snapshot merged(const TestIndex& first, const TestIndex& second) {
  merge(first.scratch() / "merged", {first.path(), second.path()}, TestIndex::options());
  return Index::open(first.scratch() / "merged").latest();
}

bool files_hold(const std::filesystem::path& folder, const std::string& text) {
  const std::filesystem::directory_iterator files(folder);
  return std::any_of(begin(files), end(files),
                     [&](const auto& file) { return read_file(file).find(text) != std::string::npos; });
}

TEST_CASE("merged shards, and shards read together, answer as one index") {
  TestIndex first;
  TestIndex second;
  TestIndex whole;
  first.add({{"a", "<s><p>oak elm</p><q k='oak'/></s>"}, {"b", "<t>7</t>"}});
  second.add("c", "<!DOCTYPE t [<!ENTITY e 'elm'>]><t><s><p>&e;</p><!--c--></s></t>");
  second.add("d", "<s><q>firs</q><p>elm oak</p></s>");
  if (GENERATE(false, true)) second.edit("d", {Edit::Verb::prepend, "/", "<p>oak</p>"});
  second.writer().tag("t");
  const Snapshot joint = first.latest().with(second.latest());
  for (const std::string& name : names_in(joint)) whole.add(name, joint.document(name).node().bytes());

  const Snapshot result = merged(first, second);
  CHECK(answers_of(result) == answers_of(whole.latest()));
  CHECK(answers_of(joint) == answers_of(whole.latest()));
  CHECK(labels_in(result, "d") == labels_in(second.latest(), "d"));
  CHECK(result.log().back().tags == std::vector<std::string>{"t"});
  CHECK(answers_of(Index::open(first.scratch() / "merged").at(1)) == answers_of(first.latest()));
}

TEST_CASE("a later shard's records and deletions apply as in a single run") {
  const std::string base = "<set>" + record(1, "oak") + record(2, "elm") + record(3, "fir") + "</set>";
  const std::string update =
      "<set>" + record(2, "oak elm") + record(1, "oak") + record(4, "7") + "<gone>3</gone></set>";
  TestIndex first(kRecords);
  TestIndex second(kRecords);
  TestIndex whole(kRecords);
  first.add("f", base);
  second.add("f", update);
  whole.add("f", base);
  whole.add("f", update);
  const Snapshot result = merged(first, second);
  CHECK(names_in(result) == std::vector<std::string>{"1", "2", "4"});
  CHECK(answers_of(result) == answers_of(whole.latest()));
  CHECK(result.versions("1").size() == 1);
  CHECK(result.versions("2").size() == 2);
}

TEST_CASE("of records with one key the later wins, and a second run changes nothing") {
  const std::string dump =
      "<set>" + record(1, "oak") + record(2, "elm") + record(1, "fir") + "<gone>2</gone></set>";
  TestIndex index(kRecords);
  CHECK(index.writer().add("f", dump).repeated_keys == 1);
  index.writer().commit();
  CHECK(names_in(index.latest()) == std::vector<std::string>{"1"});
  CHECK(index.latest().document("1", 1).node().bytes() == record(1, "fir"));
  CHECK(index.latest().log().back().documents == 1);
  index.writer().add("f", dump);
  CHECK(!index.writer().commit());
}

TEST_CASE("shards that cannot be joined are refused, and leave no output") {
  TestIndex first;
  TestIndex other(GENERATE("language = 'german'", ""));
  first.add("a", "<r>oak</r>");
  other.add("a", "<r>elm</r>");
  CHECK_THROWS_WITH(merged(first, other),
                    Catch::Contains("text settings") || Catch::Contains("a document 'a'"));
  CHECK_THROWS_WITH(merged(first, first), Catch::Contains("same shard"));
  CHECK(std::distance(std::filesystem::directory_iterator(first.scratch().path()), {}) == 1);
}

TEST_CASE("a document split between segments answers and packs as one that is not") {
  std::string xml = "<r>oak ";
  for (int i = 0; i < 110'000; ++i) xml += fmt::format("<p id='i{0}'>oak w{0} v{1}</p>", i, i % 97);
  xml += " oak</r>";
  TestIndex split;
  split.add({{"small", "<r>oak</r>"}, {"d", xml}});
  REQUIRE(std::distance(std::filesystem::directory_iterator(split.path()), {}) > 3);
  pack(split.path(), split.scratch() / "one", "", TestIndex::options());
  const auto scores = [](const Snapshot& snapshot) {
    std::string all;
    SearchOptions options;
    for (const Model model : {Model::bm25, Model::decay}) {
      options.model = model;
      for (const Hit& hit : snapshot.search("oak v5 w109999", options))
        all += fmt::format("{:.9g} ", hit.score);
    }
    return all + snapshot.document("d").element("/109000").path();
  };
  CHECK(scores(split.latest()) == scores(Index::open(split.scratch() / "one").latest()));
  CHECK((split.latest().document("d").node().bytes() == xml));

  split.writer().compact();
  pack(split.path(), split.scratch() / "two", "", TestIndex::options());
  CHECK((read_file(split.scratch() / "one") == read_file(split.scratch() / "two")));

  split.add("d", xml.replace(xml.find("w70000"), 6, "elm"));
  CHECK(split.latest().versions("d").back().bytes_added < 40);
  CHECK(split.latest().query("//p[. contains text 'elm']/@id").count() == 1);
}

TEST_CASE("rebuild changes the text settings and keeps labels") {
  TestIndex index;
  index.add("d", "<r><p>oak<i>elm</i></p></r>");
  index.edit("d", {Edit::Verb::prepend, "/", "<p>firs</p>"});
  index.close();
  Configuration configuration;
  configuration.toml = "inline = ['i']\nlanguage = 'en'";
  CHECK_THROWS_WITH(Writer::create_or_open(index.path(), configuration), Catch::Contains("rebuild"));
  rebuild(index.path(), index.scratch() / "out", configuration, TestIndex::options());
  const Snapshot rebuilt = Index::open(index.scratch() / "out").latest();
  CHECK(rebuilt.count_hits("+oakelm +fir") == 1);
  CHECK(labels_in(rebuilt, "d") == labels_in(index.latest(), "d"));
}

TEST_CASE("purging erases a document's name and words, and a tag stops its commit from being dropped") {
  TestIndex index;
  index.add({{"keep", "<r>oak</r>"}, {"secretname", "<r>zsecret</r>"}});
  index.writer().tag("first");
  index.edit("secretname", {Edit::Verb::set_text, "/", "elm"});
  REQUIRE(files_hold(index.path(), "secret"));
  CHECK(index.writer().purge({"secretname"}) == 3);
  CHECK(!files_hold(index.path(), "secret"));
  CHECK(names_in(Index::open(index.path()).at("first")) == std::vector<std::string>{"keep"});
  CHECK_THROWS_WITH(index.writer().compact(2), Catch::Contains("'first'"));
}

}  // namespace
}  // namespace xylem::test
