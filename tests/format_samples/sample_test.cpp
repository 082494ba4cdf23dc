// Every release must read the sample of every format version. `tools/write-format-sample` says how it came
// about.
#include <algorithm>
#include <catch2/catch.hpp>
#include <set>

#include "tests/support/answers.h"
#include "tests/support/scratch.h"
#include "xylem/index.h"

namespace xylem::test {
namespace {

using namespace indexfmt;
using Strings = std::vector<std::string>;

std::filesystem::path sample() { return source_path("tests/format_samples/v1"); }
std::string source(const std::string& name) {
  return read_file(source_path("tests/format_samples/sources") / name);
}

std::string replaced(std::string text, std::string_view old, std::string_view with) {
  return text.replace(text.find(old), old.size(), with);
}

Strings places(const Snapshot& snapshot, std::string_view xpath) {
  Strings found;
  for (const Item& item : snapshot.query(xpath))
    found.push_back(std::get<Node>(item).document() + std::get<Node>(item).label());
  return found;
}

TEST_CASE("the sample is sound, and has every section") {
  const StorePointer store = reader::Store::open(sample());
  CHECK(problems_of(store).empty());
  CHECK(store->files().size() > 1);
  std::set<std::string_view> sections;
  for (const auto& file : store->files()) {
    for (const Segment::Section& section : file->segment().sections()) sections.insert(section.name);
  }
  CHECK(sections == std::set<std::string_view>{"asides", "asides.dir", "catalog", "documents", "levels",
                                               "pieces", "runs", "source", "source.dir", "structure",
                                               "summary", "tokens", "tokens.dir", "values", "words"});
}

TEST_CASE("today's writer lays out the sample's files byte for byte") {
  const StorePointer store = reader::Store::open(sample());
  CHECK(encode(store->manifest()) == read_file(sample() / kManifestFile));
  for (const auto& file : store->files()) {
    std::string bytes;
    SegmentWriter writer([&](std::string_view part) { bytes.append(part); },
                         store->settings().text.format_version);
    for (const Segment::Section& section : file->segment().sections())
      writer.add_section(section.name, section.region.read());
    writer.finish(file->coverage());
    CHECK(bytes == file->bytes());
  }
}

TEST_CASE("the sample gives back every version's bytes") {
  const Index index = Index::open(sample());
  const Snapshot latest = index.latest();
  const std::string first = source("harbour.xml");
  const std::string second = replaced(first, "</entry>", "</entry><entry n='7'>slack water</entry>");
  const std::string third = replaced(second, ">12.5<", ">14<");
  const std::string fifth = replaced(third, "<depth>3</depth>", "");
  const Strings expected = {first, second, third, third, fifth};
  std::vector<bool> whole;
  for (const VersionInfo& version : latest.versions("harbour.xml")) {
    CHECK(latest.document("harbour.xml", version.number).node().bytes() == expected.at(version.number - 1));
    whole.push_back(version.whole);
  }
  CHECK(whole == std::vector{true, false, true, true, false});
  CHECK(index.at("first").document("harbour.xml").node().bytes() == first);
  CHECK(latest.document("latin1.xml").node().bytes() == source("latin1.xml"));
  CHECK(latest.document("gone.xml", 1).node().bytes() == source("gone.xml"));
  CHECK(latest.document("harbour.xml").attachment("chart.txt", "/1.5") == source("chart.txt"));
  CHECK(latest.log().size() == 6);
  CHECK(latest.log().front().time == 1'000'000'000);
  CHECK(latest.log().front().message == "the first logs");
}

TEST_CASE("the sample answers from its dictionaries") {
  const Index index = Index::open(sample());
  const Snapshot latest = index.latest();
  CHECK(places(latest, "/log") == Strings{"harbour.xml/", "latin1.xml/", "waves.xml/"});
  CHECK(places(latest, "//entry[@n > 2]") == Strings{"harbour.xml/1.5", "harbour.xml/3", "latin1.xml/1"});
  CHECK(places(latest, "//entry[@on = '2001-03-05']") == Strings{"harbour.xml/2"});
  CHECK(places(latest, "//depth[. > 13]") == Strings{"harbour.xml/2/1"});
  CHECK(places(index.at("first"), "//depth[. < 13]") == Strings{"harbour.xml/2/1", "harbour.xml/3/1"});
  CHECK(places(latest, "//w:wind[. = 'two']") == Strings{"harbour.xml/2/2"});
  CHECK(places(latest, "//entry[@by = 'the watch']").size() == 4);
  CHECK(places(latest, "//entry[. contains text 'sorrel the tide turned early']") ==
        Strings{"harbour.xml/1"});
  CHECK(latest.document("latin1.xml").root().text() == "La marée à Québec");
  for (const auto& [words, name] :
       {std::pair("waves", "waves.xml"), {"quebec", "latin1.xml"}, {"spring", "harbour.xml"}}) {
    const std::vector<Hit> hits = latest.search(words);
    REQUIRE(hits.size() == 1);
    CHECK(hits[0].node.document() == name);
  }
  CHECK(latest.count_hits("struck") == 0);
  CHECK(index.at(1).count_hits("struck") == 1);
  CHECK_THAT(ask_everything(reader::Store::open(sample())).given["paths"],
             Catch::Contains("/log/entry/depth 1 xs:decimal"));
}

}  // namespace
}  // namespace xylem::test
