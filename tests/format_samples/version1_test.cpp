// An index in format version 1 keeps its rules under every command, until `rebuild` moves it.
#include <catch2/catch.hpp>
#include <fstream>

#include "reader/storage/store.h"
#include "tests/support/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

/// Makes `index` an empty one, as the first release wrote it.
void start_in_version1(const TestIndex& index) {
  indexfmt::Manifest manifest;
  manifest.settings.text.format_version = 1;
  std::filesystem::create_directories(index.path());
  std::ofstream(index.path() / indexfmt::kManifestFile, std::ios::binary) << encode(manifest);
}

/// The highest that any of its files states.
int version_of(const std::filesystem::path& index) {
  const StorePointer store = reader::Store::open(index);
  int version = encode(store->manifest())[8];
  for (const auto& file : store->files()) version = std::max<int>(version, file->bytes().end()[-8]);
  return version;
}

void add_with_preset(const TestIndex& index, const std::string& preset, const std::string& name,
                     const std::string& xml) {
  Writer writer = Writer::create_or_open(index.path(), {.preset = preset}, TestIndex::options());
  writer.add(name, xml);
  writer.commit();
}

TEST_CASE("the version 1 sample takes updates, and stays in its version") {
  TestIndex index;
  std::filesystem::copy(source_path("tests/format_samples/v1"), index.path());
  const indexfmt::Settings settings = reader::Store::open(index.path())->settings();
  index.add("new.xml", "<log><entry n='9'>neap tide</entry></log>");
  index.edit("harbour.xml", {Edit::Verb::set_text, "/1.5", "neap"});
  index.close();
  CHECK(index.latest().count_hits("neap") == 2);
  CHECK(reader::Store::open(index.path())->settings() == settings);
  CHECK(problems_of(reader::Store::open(index.path())).empty());
  CHECK(version_of(index.path()) == 1);
  pack(index.path(), index.scratch() / "pack", "", TestIndex::options());
  CHECK(version_of(index.scratch() / "pack") == 1);
}

TEST_CASE("a version 1 index keeps its preset and its words until it is rebuilt") {
  const TestIndex index;
  start_in_version1(index);
  add_with_preset(index, "tei", "a", "<p>Łódź navi<lb break='no'/>gation</p>");
  add_with_preset(index, "TEI", "b", "<p>lodz navigation</p>");
  CHECK(version_of(index.path()) == 1);
  CHECK(index.latest().count_hits("lodz") == 1);
  CHECK(index.latest().count_hits("navigation") == 1);
  CHECK_THROWS_WITH(add_with_preset(index, "jats", "c", "<p/>"), Catch::Contains("xylem rebuild"));

  rebuild(index.path(), index.scratch() / "rules", {}, TestIndex::options());
  CHECK(version_of(index.scratch() / "rules") == 2);
  CHECK(Index::open(index.scratch() / "rules").latest().count_hits("lodz") == 2);
  CHECK(Index::open(index.scratch() / "rules").latest().count_hits("navigation") == 1);
  rebuild(index.path(), index.scratch() / "preset", {.preset = "tei"}, TestIndex::options());
  CHECK(Index::open(index.scratch() / "preset").latest().count_hits("navigation") == 2);
}

TEST_CASE("a version 1 index compares the numbers and dates that its lists lack") {
  TestIndex index;
  start_in_version1(index);
  std::string others;
  for (int i = 0; i < 200; ++i) others += "<e n='3' m='3'>3</e>";
  index.add("a", "<r><e n='1e-50' m='0'>1.234567e-50</e><e n='+7'>+7</e><s at='2022-04-03 08:15:00 +0100'>" +
                     std::string("2022-04-03 08:15</s>") + others + "</r>");
  for (const char* xpath : {"//e[. < 0.001]", "//e[@n < 0.001]", "//e[@m < 1]", "//e[. = 7]", "//e[@n > 5]",
                            "//e[. = '+7']", "//e[@n = '1e-50']", "//e[. = '1.234567e-50']",
                            "//s[@at > xs:date('2022-04-01')]", "//s[. > xs:date('2022-04-01')]"}) {
    INFO(xpath);
    CHECK(index.latest().query(xpath).count() == 1);
  }
  for (const char* words : {"e:<0.001", "n:<0.001", "n:[5 TO 9]", "at:>2022-04-01", "s:[2022 TO 2022]"}) {
    INFO(words);
    CHECK(index.latest().count_hits(words, {.in = "/r/*"}) == 1);
  }
}

TEST_CASE("indexes of two format versions are neither merged nor read as one") {
  TestIndex old;
  start_in_version1(old);
  old.add("a", "<p>Łódź</p>");
  TestIndex recent;
  recent.add("b", "<p>Łódź</p>");
  CHECK_THROWS_WITH(recent.latest().with(old.latest()),
                    Catch::Contains("xylem rebuild " + old.path().native()));
  CHECK_THROWS_WITH(merge(old.scratch() / "both", {old.path(), recent.path()}, TestIndex::options()),
                    Catch::Contains("format version"));
}

}  // namespace
}  // namespace xylem::test
