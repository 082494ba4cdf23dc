// Work that is shared among threads gives what one thread gives.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <numeric>
#include <random>
#include <stdexcept>

#include "pipeline/runtime/relay.h"
#include "tests/pipeline/source/collect.h"
#include "tests/support/answers.h"
#include "tests/support/rows.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

struct Numbers {
  std::vector<int> items;
};

TEST_CASE("a relay consumes its chunks in order, and tells the same memory with and without a thread") {
  const size_t depth = GENERATE(1, 2, 7);
  const auto memories = [&](bool has_thread) {
    std::vector<int> consumed;
    std::vector<size_t> told;
    pipeline::Relay<Numbers> relay({depth, has_thread}, [&](Numbers& chunk) {
      consumed.insert(consumed.end(), chunk.items.begin(), chunk.items.end());
      chunk.items.clear();
      return consumed.size();
    });
    std::vector<int> all(1000);
    std::iota(all.begin(), all.end(), 0);
    for (const int number : all) {
      relay.chunk().items.push_back(number);
      if (number % 3 == 0) relay.pass();
      if (number % 100 == 50) relay.finish();
      told.push_back(relay.memory());
    }
    relay.finish();
    CHECK(consumed == all);
    CHECK(relay.memory() == all.size());
    return told;
  };
  CHECK(memories(true) == memories(false));
}

TEST_CASE("a relay hands its consumer's failure to the producer") {
  pipeline::Relay<Numbers> relay({4, true},
                                 [](Numbers& /*chunk*/) -> size_t { throw std::runtime_error("full"); });
  const auto work = [&] {
    relay.pass();
    relay.finish();
  };
  CHECK_THROWS_WITH(work(), "full");
}

/// About 3.5 MB of records. Every so often, one has `odd` in it.
std::string long_dump(std::mt19937_64& random, const std::string& odd = {}, uint64_t one_in = 1) {
  std::string xml = "<!DOCTYPE all [<!ENTITY e '<b>sea</b>'>]>\n<all><g xmlns:n='urn:n'>\n";
  for (int id = 0; xml.size() < 3'500'000; ++id) {
    xml += fmt::format("<r id='{}'><n:t>{:x} &e; é &amp; {}</n:t>{}</r>\r\n", id, random() % 5000,
                       std::string(100 + random() % 400, ' '), random() % one_in == 0 ? odd : "");
  }
  return xml + "</g></all>";
}

std::string outcome_of(const std::string& xml, const pipeline::SourceOptions& options) {
  const Parsed parsed = parse_bytes(xml, options);
  std::string all = parsed.error;
  for (const std::string& skipped : parsed.report.skipped) all += skipped;
  for (const ParsedDocument& document : parsed.documents)
    all += document.name + document.source + document.nodes;
  return all;
}

TEST_CASE("a file that is scanned ahead is read as by one parser, whatever looks like a record in it") {
  std::mt19937_64 random(seed());
  const auto [odd, one_in] =
      GENERATE(table<std::string, uint64_t>({{"", 1},
                                             {"<!-- <a/> <r id='no'> -->", 2},
                                             {"<![CDATA[</r>\n<r >]]>", 30},
                                             {"<i/><r>deeper</r>", 3},
                                             {"</r></g><g xmlns:n='urn:m'><r id='x'>", 3000}}));
  CAPTURE(odd);
  const std::string xml = long_dump(random, odd, one_in);
  const std::string alone = outcome_of(xml, {.threads = 1});
  CHECK(alone.size() > xml.size() / 2);
  CHECK((outcome_of(xml, {.threads = 6}) == alone));
}

TEST_CASE("a file that is scanned ahead has the same errors, and the same records are skipped") {
  std::mt19937_64 random(seed());
  const std::string fault = GENERATE("<open>", "\xff", "&unknown", "<x a='1' a='2'/>");
  CAPTURE(fault);
  std::string xml = long_dump(random);
  for (const size_t near : {2'000'000, 3'100'000}) xml.insert(xml.find("</r>", near), fault);
  pipeline::SourceOptions options;
  options.record = {"r"};
  options.skip_bad = GENERATE(false, true);
  options.threads = 1;
  const std::string alone = outcome_of(xml, options);
  CHECK_THAT(alone.substr(0, 20), Catch::Contains("d.xml:"));
  options.threads = 6;
  CHECK((outcome_of(xml, options) == alone));
}

TEST_CASE("any number of threads writes the same sections, and extracts the same rows") {
  std::mt19937_64 random(seed());
  const std::string xml = long_dump(random, "<p k='v'>light house</p><p>keeper</p>", 3);
  const std::string toml = GENERATE("", "record = 'r'\nkey = '@id'\nlanguage = 'english'\n[weight]\np = 2");
  const Scratch scratch;
  const auto outcome = [&](unsigned threads) {
    WriterOptions options = TestIndex::options();
    options.threads = threads;
    const auto path = scratch / std::to_string(threads);
    Writer writer = Writer::create_or_open(path, {.toml = toml}, options);
    writer.add("dump.xml", xml);
    writer.commit();
    Lines all =
        ask(Index::open(path).latest(), {"extract", "", "offset=3", fmt::format("threads={}", threads)});
    CHECK(all.size() + 3 == Index::open(path).latest().query("//*").count());
    const StorePointer store = reader::Store::open(path);
    using namespace indexfmt;
    for (const std::string_view name :
         {section::kSource, section::kDocuments, section::of(Dictionary::words),
          section::of(Dictionary::values), section::of(Dictionary::structure)}) {
      for (const Region& section : store->sections(name)) all.emplace_back(section.read());
    }
    return all;
  };
  CHECK((outcome(8) == outcome(1)));
}

}  // namespace
}  // namespace xylem::test
