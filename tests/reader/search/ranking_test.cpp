#include <catch2/catch.hpp>
#include <deque>
#include <map>

#include "reader/view/corpus.h"
#include "tests/reader/search/naive_ranking.h"
#include "tests/support/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

std::string name_of(size_t number) { return fmt::format("d{:04}", number); }

void add_documents(TestIndex& index, RandomCorpus& random, size_t first, size_t count, int levels) {
  for (size_t i = first; i < first + count; ++i) index.writer().add(name_of(i), random.document(levels));
  index.writer().commit();
}

SearchOptions random_options(RandomCorpus& random) {
  SearchOptions options;
  options.in = random.one_of({"", "", "", "/memo", "//p", "//sec | //title", "//*", "//sec[title]", "/*[p]"});
  options.focused = options.in.empty() && random.below(5) == 0;
  options.model = std::array{Model::bm25, Model::decay, Model::context}[random.below(3)];
  options.limit = 1 + random.below(12);
  options.offset = random.below(4) == 0 ? random.below(10) : 0;
  if (random.below(4) == 0) options.weights = {{"title", 2.7}, {"sec/p", 0.1}};
  if (random.below(6) == 0) options.weights = {{"title", 3}, {"p", 0.25}};
  if (random.below(8) == 0) options.documents = {"d0*[137]"};
  options.snippets = false;
  return options;
}

/// Runs random searches, with pruning on `snapshot` and without on `reference`.
void require_same_hits(const Snapshot& snapshot, const Snapshot& reference, RandomCorpus& random,
                       int searches) {
  size_t hits = 0;
  for (int i = 0; i < searches; ++i) {
    const std::string query = query_text(random.query());
    const SearchOptions pruned = random_options(random);
    SearchOptions exhaustive = pruned;
    exhaustive.exhaustive = true;
    CAPTURE(query, pruned.in, pruned.focused, pruned.model, pruned.limit, pruned.weights.size());
    const std::vector<std::string> expected = lines_of(reference.search(query, exhaustive));
    REQUIRE(lines_of(snapshot.search(query, pruned)) == expected);
    if (i % 5 == 0) REQUIRE(snapshot.count_hits(query, pruned) == reference.count_hits(query, exhaustive));
    hits += expected.size();
  }
  REQUIRE(hits > static_cast<size_t>(searches));
}

TEST_CASE("both models score as their formulas say") {
  const bool weighted = GENERATE(false, true);
  RandomCorpus random;
  TestIndex index(kTextSettings + (weighted ? kWeightSettings : ""));
  NaiveRanking naive(weighted);
  for (size_t i = 0; i < 20; ++i) {
    const std::string xml = random.document(3);
    index.writer().add(name_of(i), xml);
    naive.add(name_of(i), xml);
  }
  index.writer().commit();

  size_t compared = 0;
  for (int i = 0; i < 60; ++i) {
    const std::vector<RandomClause> query = random.query();
    SearchOptions options{.in = "//*", .model = i % 2 == 0 ? Model::bm25 : Model::decay, .limit = UINT64_MAX};
    options.snippets = false;
    CAPTURE(query_text(query), options.model, weighted);
    const NaiveRanking::Scores expected = naive.search(query, options.model);
    const std::vector<Hit> hits = index.latest().search(query_text(query), options);
    REQUIRE(hits.size() == expected.size());
    REQUIRE(std::ranges::is_sorted(hits, std::greater(), &Hit::score));
    for (const Hit& hit : hits) {
      const std::string address = hit.node.document() + ' ' + hit.node.path();
      CAPTURE(address);
      REQUIRE(hit.score == Approx(expected.at(address)).epsilon(1e-9));
    }
    compared += hits.size();
  }
  CHECK(compared > 60);
}

TEST_CASE("pruning changes no hit, across segments") {
  RandomCorpus random;
  TestIndex index(GENERATE(std::string(), kTextSettings + "language = 'english'\nstop_words = []"));
  add_documents(index, random, 0, 900, 1);
  add_documents(index, random, 900, 30, 4);
  add_documents(index, random, 930, 300, 0);
  require_same_hits(index.latest(), index.latest(), random, 200);
}

TEST_CASE("an edited index ranks as a fresh one, at every commit") {
  const std::string settings = kTextSettings + GENERATE(std::string("language = 'english'"), kWeightSettings);
  RandomCorpus random;
  TestIndex edited(settings);
  add_documents(edited, random, 0, 300, 1);
  for (size_t round = 0; round < 3; ++round) {
    for (size_t i = 0; i < 8; ++i) {
      const Edit::Verb verb = i % 4 == 0   ? Edit::Verb::set_text
                              : i % 2 == 0 ? Edit::Verb::prepend
                                           : Edit::Verb::append;
      const std::string value = verb == Edit::Verb::set_text ? random.word() : random.element("sec", 2);
      edited.writer().edit(name_of(random.below(20) * 10), {verb, "/", value});
    }
    edited.writer().remove(name_of(10 * round + 1));
    add_documents(edited, random, 300 + 5 * round, 5, 2);
  }

  for (const uint64_t commit : {1, 2, 4}) {
    const Snapshot then = edited.at(commit);
    TestIndex fresh(settings);
    then.for_each_document([&](std::string_view name) {
      fresh.writer().add(std::string(name), then.document(name).node().bytes());
      return true;
    });
    fresh.writer().commit();
    require_same_hits(then, fresh.latest(), random, 50);
  }
}

TEST_CASE("records that are revised in bulk rank as fresh ones, at every commit and after compaction") {
  const std::string settings = "record = ['doc', 'memo']\nkey = '@n'\n" + kTextSettings +
                               GENERATE(std::string("language = 'english'"), kWeightSettings);
  RandomCorpus random;
  std::map<size_t, std::string> records;
  const auto dump_of = [&](auto is_wanted) {
    std::string xml = "<all>";
    for (const auto& [number, record] : records) xml += is_wanted(number) ? record : "";
    return xml + "</all>";
  };
  TestIndex updated(settings);
  std::deque<TestIndex> fresh;
  for (const size_t step : {1, 1, 3, 2}) {
    for (size_t number = 0; number < 400 + 10 * fresh.size(); number += step) {
      std::string& record = records[number] = random.document(1);
      record.insert(record.find_first_of(" >"), fmt::format(" n='{}'", name_of(number)));
    }
    updated.add("dump.xml", dump_of([&](size_t number) { return number % step == 0; }));
    fresh.emplace_back(settings).add("dump.xml", dump_of([](size_t /*number*/) { return true; }));
  }
  // Equal scores are in order of arrival, which only the exhaustive search of the same index shares.
  const auto check = [&](uint64_t commit) {
    const Snapshot then = updated.at(commit);
    require_same_hits(then, then, random, 30);
    const auto scores = [](const Snapshot& snapshot, const std::string& query, const SearchOptions& options) {
      std::vector<double> all;
      for (const Hit& hit : snapshot.search(query, options)) all.push_back(hit.score);
      return all;
    };
    for (int i = 0; i < 20; ++i) {
      const std::string query = query_text(random.query());
      const SearchOptions options = random_options(random);
      CAPTURE(commit, query, options.in);
      REQUIRE(scores(then, query, options) == scores(fresh[commit - 1].latest(), query, options));
    }
  };
  for (const uint64_t commit : {1, 2, 3, 4}) check(commit);
  CHECK(problems_of(reader::Store::open(updated.path())).empty());
  updated.writer().compact(3);
  for (const uint64_t commit : {3, 4}) check(commit);
  CHECK(problems_of(reader::Store::open(updated.path())).empty());
}

TEST_CASE("small changes to many records leave none in pieces, also in the command that added them") {
  const auto dump_of = [](int records, std::string_view year) {
    std::string xml = "<all>";
    for (int i = 0; i < records; ++i)
      xml += fmt::format("<r n='{}'><p>{:x<300}</p><y>{}</y></r>", i, i, year);
    return xml + "</all>";
  };
  const int revised = GENERATE(5, 40);
  TestIndex index("record = 'r'\nkey = '@n'");
  const auto baseline = index.scratch().write("a.xml", dump_of(50, "1999"));
  const auto update = index.scratch().write("b.xml", dump_of(revised, "2000"));
  if (GENERATE(false, true)) {
    index.writer().add_files({baseline, update});
  } else {
    index.writer().add_files({baseline});
    index.writer().commit();
    index.writer().add_files({update});
  }
  index.writer().commit();

  const StorePointer store = reader::Store::open(index.path());
  const auto corpus = std::make_shared<reader::Corpus>(store, store->manifest().head);
  int in_pieces = 0;
  for (int i = 0; i < 50; ++i) in_pieces += corpus->open(std::to_string(i))->pieces().size() > 1 ? 1 : 0;
  CHECK(in_pieces == (revised == 5 ? 5 : 0));
}

TEST_CASE("a document too large for the document lists is ranked too") {
  RandomCorpus random;
  TestIndex index("");
  add_documents(index, random, 0, 200, 1);
  index.writer().add(name_of(200),
                     "<doc><!--" + std::string(size_t{3} << 20, ' ') + "--><p>zebra walk walk</p></doc>");
  add_documents(index, random, 201, 200, 1);
  CHECK(index.latest().search("zebra walk").at(0).node.document() == name_of(200));
  require_same_hits(index.latest(), index.latest(), random, 50);
}

TEST_CASE("several indexes rank as one with all their documents") {
  const std::string settings = kTextSettings + "language = 'english'";
  RandomCorpus random;
  TestIndex whole(settings);
  TestIndex first(settings);
  TestIndex second(settings);
  for (size_t i = 0; i < 200; ++i) {
    const std::string xml = random.document(2);
    whole.writer().add(name_of(i), xml);
    (i < 15 ? first : second).writer().add(name_of(i), xml);
  }
  for (TestIndex* index : {&whole, &first, &second}) index->writer().commit();
  require_same_hits(first.latest().with(second.latest()), whole.latest(), random, 80);
}

TEST_CASE("no focused hit lies inside another") {
  RandomCorpus random;
  TestIndex index(kTextSettings);
  add_documents(index, random, 0, 30, 4);
  size_t hits = 0;
  for (int i = 0; i < 20; ++i) {
    const std::string query = random.word() + ' ' + random.word();
    std::set<std::string> addresses;
    const SearchOptions options{.focused = true, .limit = UINT64_MAX, .snippets = false};
    for (const Hit& hit : index.latest().search(query, options))
      addresses.insert(hit.node.document() + hit.node.path());
    REQUIRE(addresses.size() == index.latest().count_hits(query, options));
    REQUIRE(addresses.size() >= index.latest().count_hits(query));
    const auto holds = [](const std::string& outer, const std::string& inner) {
      return inner.starts_with(outer);
    };
    REQUIRE(std::ranges::adjacent_find(addresses, holds) == addresses.end());
    hits += addresses.size();
  }
  CHECK(hits > 20);
}

}  // namespace
}  // namespace xylem::test
