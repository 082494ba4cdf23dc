// The sample of format version 2 has what that version adds. Its lists were made by the word rules of the day
// that it was written, so a change in those rules shows here.
#include <catch2/catch.hpp>

#include "tests/support/answers.h"
#include "tests/support/scratch.h"
#include "xylem/index.h"

namespace xylem::test {
namespace {

std::filesystem::path second_sample() { return source_path("tests/format_samples/v2"); }

TEST_CASE("the version 2 sample is sound, and gives back its documents") {
  const StorePointer store = reader::Store::open(second_sample());
  CHECK(store->settings().text.format_version == 2);
  CHECK(problems_of(store).empty());
  const Index index = Index::open(second_sample());
  for (const char* name : {"harbour.xml", "latin1.xml", "v2/words.xml"}) {
    CHECK(index.at("first").document(name).node().bytes() ==
          read_file(source_path("tests/format_samples/sources") / name));
  }
  CHECK(index.latest().versions("harbour.xml").size() == 5);
  CHECK(index.latest().count_hits("slack") == 1);
}

TEST_CASE("the version 2 sample has the words and values of its rules") {
  const Snapshot latest = Index::open(second_sample()).latest();
  const auto found = [&](const std::string& words) {
    std::string hits;
    for (const Hit& hit : latest.search(words, {.in = "//entry"})) {
      hits += hit.node.label();
      for (const Hit::Match& match : hit.matches)
        hits += ' ' + hit.snippet.substr(match.begin, match.end - match.begin);
    }
    return hits;
  };
  CHECK(found("lodz oeuvre cafe אלהים") == "/1 Łódź Œuvre cafés אֱלֹהִ֑ים");
  CHECK(found("navigation \"grey sound\" m2") == "/2 navigation grey sound m2");
  CHECK(found("+c# +c++") == "/3 C# C++");
  CHECK(found("regate") == "/3 régate");
  CHECK(found("\"night ferry\"") == "/4 night ferry");
  CHECK(found("nofollow page").empty());
  CHECK(found("+depth:<0.001 +on:>2022-04-01") == "/4");
  SearchOptions longest;
  longest.filters = {"entries=4"};
  CHECK(latest.count_hits("navigation quebec", longest) == 1);
}

}  // namespace
}  // namespace xylem::test
