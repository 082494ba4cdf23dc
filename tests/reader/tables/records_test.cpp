// Stored columns, filters, sorting and facets against the values that random records were made from: through
// edits, revisions and removals, at every commit, and in every kind of copy.
#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <set>

#include "pipeline/salvage/salvage.h"
#include "tests/support/answers.h"
#include "tests/support/rows.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

const std::string kRecordColumns = R"(
[weight]
t = 3
[column]
title = "t"
year = { path = "y", type = "integer" }
tags = { path = ".//tag", type = "list" }
)";

struct Record {
  std::string xml() const {
    std::string all = fmt::format("<r><t>{}</t><y>{}</y><tags>", title, year ? std::to_string(*year) : "");
    for (const std::string& tag : tags) all += "<tag>" + tag + "</tag>";
    return all + "</tags></r>";
  }

  std::string line(const std::string& name) const {
    std::string list;
    for (const std::string& tag : tags) list += (list.empty() ? "" : ",") + tag;
    return fmt::format("{}|{}|{}|[{}]", name, title, year ? std::to_string(*year) : "-", list);
  }

  bool has_tag(const std::string& tag) const { return std::ranges::count(tags, tag) > 0; }

  std::string title;
  std::optional<int> year;
  std::vector<std::string> tags;
};

/// By name, which is also the order in which they were added.
using Records = std::map<std::string, Record>;

Record random_record(std::mt19937_64& random) {
  constexpr std::array kWords = {"tide", "ebb", "flood", "harbour", "gull"};
  Record record{kWords[random() % 5]};
  for (uint64_t more = random() % 4; more > 0; --more)
    record.title += fmt::format(" {}", kWords[random() % 5]);
  if (random() % 5 != 0) record.year = static_cast<int>(random() % 9) - 2;
  for (uint64_t more = random() % 4; more > 0; --more)
    record.tags.push_back(fmt::format("k{}", random() % 4));
  return record;
}

Lines facet_of(const Records& records, const Lines& names) {
  std::map<std::string, int> counts;
  for (const std::string& name : names) {
    const std::vector<std::string>& tags = records.at(name).tags;
    for (const std::string& tag : std::set(tags.begin(), tags.end())) ++counts[tag];
  }
  std::vector<std::pair<std::string, int>> largest(counts.begin(), counts.end());
  std::ranges::stable_sort(largest, std::greater(), &std::pair<std::string, int>::second);
  Lines lines;
  for (const auto& [tag, count] : largest) lines.push_back(fmt::format("tags|{}|{}", tag, count));
  return lines;
}

/// `asked` is a question whose results are documents' roots.
void check_shaping(const Snapshot& snapshot, const Records& records, const Lines& asked) {
  const auto with = [&](const Lines& options) {
    Lines words = asked;
    words.insert(words.end(), options.begin(), options.end());
    return words;
  };
  const Lines all = ask(
      snapshot, with({"fields=doc", "limit=99999", asked[0] == "search" ? "exhaustive=true" : "threads=1"}));
  const std::vector<std::pair<Lines, std::function<bool(const Record&)>>> filters = {
      {{}, [](const Record&) { return true; }},
      {{"filter=year>=0"}, [](const Record& r) { return r.year >= 0; }},
      {{"filter=year!=3", "filter=tags=k1"},
       [](const Record& r) { return r.year && r.year != 3 && r.has_tag("k1"); }},
      {{"filter=tags=k0", "filter=tags=k2"},
       [](const Record& r) { return r.has_tag("k0") || r.has_tag("k2"); }}};
  for (const auto& [filter, passes] : filters) {
    const auto filtered = [&, &filter = filter](Lines options) {
      options.insert(options.end(), filter.begin(), filter.end());
      return with(options);
    };
    INFO(Catch::Detail::stringify(filtered({})));
    Lines kept = all;
    std::erase_if(kept, [&, &passes = passes](const std::string& name) { return !passes(records.at(name)); });
    const auto first_five = [&] {
      return Lines(kept.begin(), kept.begin() + std::min<int64_t>(5, std::ssize(kept)));
    };
    REQUIRE(ask(snapshot, filtered({"fields=doc", "limit=5"})) == first_five());
    REQUIRE(snapshot.ask(question_of(filtered({}))).total() == kept.size());
    REQUIRE(ask(snapshot, filtered({"facet=tags"})) == facet_of(records, kept));
    std::ranges::stable_sort(kept, std::greater(),
                             [&](const std::string& name) { return records.at(name).year; });
    REQUIRE(ask(snapshot, filtered({"fields=doc", "sort=year:desc", "limit=5"})) == first_five());
    REQUIRE(ask(snapshot, filtered({"fields=doc", "sort=year:desc", "limit=99999", "memory=2000"})) == kept);
  }
}

void check_records(const Snapshot& snapshot, const Records& records) {
  Lines expected;
  for (const auto& [name, record] : records) expected.push_back(record.line(name));
  REQUIRE(ask(snapshot, {"query", "/r", "fields=doc,title,year,tags"}) == expected);
  check_shaping(snapshot, records, {"query", "/r"});
  check_shaping(snapshot, records, {"search", "tide"});
  check_shaping(snapshot, records, {"search", "ebb gull -flood"});
  check_shaping(snapshot, records, {"search", "\"tide ebb\" \"gull gull\"", "in=/r[y != 1]"});
}

/// Makes one random commit.
void change_records(TestIndex& index, Records& records, std::mt19937_64& random) {
  for (uint64_t changes = 1 + random() % 3; changes > 0; --changes) {
    const auto chosen = std::next(records.begin(), static_cast<int64_t>(random() % records.size()));
    auto& [name, record] = *chosen;
    const uint64_t kind = random() % 4;
    if (kind == 0) {
      index.writer().remove(name);
      records.erase(chosen);
    } else if (kind == 1) {
      record = random_record(random);
      record.title += fmt::format(" n{}", random());  // so that it differs
      index.writer().add(name, record.xml());
    } else {
      record.year = random() % 9;
      index.writer().edit(name, {Edit::Verb::set_text, "//y", std::to_string(*record.year)});
    }
  }
  index.writer().commit();
}

Records add_records(TestIndex& index, char prefix, size_t count, std::mt19937_64& random) {
  Records records;
  TestIndex::Documents documents;
  while (records.size() < count) {
    const std::string name = fmt::format("{}{:05}", prefix, records.size());
    documents.emplace_back(name, (records[name] = random_record(random)).xml());
  }
  index.add(documents);
  return records;
}

TEST_CASE("columns stay right through changes and copies") {
  std::mt19937_64 random(seed());
  const bool declared_first = GENERATE(true, false);
  TestIndex index(declared_first ? kRecordColumns : "", declared_first ? "latest" : "full");
  std::vector<Records> past = {add_records(index, 'a', 60, random)};
  for (int commit = 2; commit <= 12; ++commit) {
    change_records(index, past.emplace_back(Records(past.back())), random);
    if (commit == 4) index.writer().compact();
    if (commit == 6 && declared_first) index.writer().change_columns({.drop = {"year"}});
    if (commit == 8)
      index.writer().change_columns({.add = {"title=t", "year:integer=y", "tags:list=.//tag"}});
  }
  index.close();
  const auto check_index = [&](const std::filesystem::path& path, uint64_t step) {
    for (uint64_t commit = past.size(); commit > 0; commit -= step) {
      INFO(path << " at " << commit);
      check_records(Index::open(path).at(commit), past[commit - 1]);
    }
    CHECK(problems_of(reader::Store::open(path)).empty());
  };
  check_index(index.path(), 1);

  const auto copy = [&](const char* name) { return index.scratch() / name; };
  pack(index.path(), copy("packed"), {}, TestIndex::options());
  rebuild(index.path(), copy("rebuilt"), {}, TestIndex::options());
  pipeline::salvage(index.path(), copy("salvaged"), TestIndex::options());
  index.writer().compact();
  for (const auto& path : {index.path(), copy("packed"), copy("rebuilt"), copy("salvaged")})
    check_index(path, 6);
  index.writer().compact(5);
  check_records(index.at(5), past[4]);

  TestIndex other;
  Records both = add_records(other, 'b', 20, random);
  both.insert(past.back().begin(), past.back().end());
  merge(copy("merged"), {index.path(), other.path()}, TestIndex::options());
  check_records(Index::open(copy("merged")).latest(), both);
}

TEST_CASE("many records give the same rows and bytes on any number of threads") {
  std::string dump = "<all>";
  Lines expected;
  for (int i = 0; i < 20'000; ++i) {
    dump += fmt::format("<r id='{}'><y>{}</y></r>", i, i % 97);
    expected.push_back(fmt::format("{0}|{1}|{1}", i, i % 97));
  }
  const Scratch scratch;
  for (const unsigned threads : {1, 3}) {
    WriterOptions options = TestIndex::options();
    options.threads = threads;
    const auto path = scratch / std::to_string(threads);
    Writer writer =
        Writer::create_or_open(path, {.toml = "record = 'r'\nkey = '@id'" + kRecordColumns}, options);
    writer.add("dump.xml", dump + "</all>");
    writer.commit();
    CHECK(ask(Index::open(path).latest(), {"query", "/r", "column=own=y", "fields=doc,year,own",
                                           fmt::format("threads={}", threads)}) == expected);
  }
  const auto columns_of = [&](const char* name) {
    const StorePointer store = reader::Store::open(scratch / name);
    return std::string(store->sections(indexfmt::section::kColumns).back().read());
  };
  CHECK(columns_of("1").size() > 10'000);
  CHECK(columns_of("1") == columns_of("3"));
}

TEST_CASE("an update with the first configuration does not undo a change of the columns") {
  TestIndex index(kRecordColumns);
  index.add("a", "<r><t>Tides</t><y>3</y></r>");
  index.writer().change_columns({.drop = {"tags"}, .add = {"title=name()"}});
  index.close();
  index.add("b", "<r/>");
  CHECK(ask(index.latest(), {"columns", "", "fields=name,path"}) == Lines{"title|name()", "year|y"});
  CHECK_THROWS_WITH(index.writer().change_columns({.add = {"score=1"}}), Catch::Contains("built-in"));
  CHECK_THROWS_WITH(index.writer().change_columns({.drop = {"yaer"}}), Catch::Contains("'year'"));
}

TEST_CASE("an index in format version 1 takes columns") {
  const Scratch scratch;
  std::filesystem::copy(source_path("tests/format_samples/v1"), scratch / "index");
  Writer::open(scratch / "index", TestIndex::options())
      .change_columns({.add = {"elements:integer=count(.//*)"}});
  const Index index = Index::open(scratch / "index");
  for (uint64_t commit = 1; commit <= index.latest().commit(); ++commit) {
    CHECK(ask(index.at(commit), {"query", "/*", "fields=elements"}) ==
          ask(index.at(commit), {"query", "/*", "column=n:integer=count(.//*)"}));
  }
  CHECK(problems_of(reader::Store::open(scratch / "index")).empty());
}

}  // namespace
}  // namespace xylem::test
