// Folders, and many files on many threads.
#include <fmt/core.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <random>

#include "tests/formats/input/pack.h"
#include "tests/pipeline/source/collect.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using pipeline::list_inputs;

std::string listed(const pipeline::InputSelection& selection) {
  std::string names;
  for (const pipeline::InputFile& file : list_inputs(selection).files) names += file.name + ' ';
  return names;
}

TEST_CASE("a folder gives its XML files once each, in byte order of their names") {
  const Scratch folder;
  for (const char* name :
       {"b.xml", "a/z.XML.gz", "a.b.xml", "B.xml", "\xFF\n.xml", "n.txt", "._b.xml", "ix/i.xml"}) {
    folder.write(name, "<r/>");
  }
  fs::create_directory_symlink("..", folder / "a/loop");
  fs::create_directory_symlink("a", folder / "0link");
  fs::create_symlink("self.xml", folder / "self.xml");
  REQUIRE(mkfifo((folder / "pipe.xml").c_str(), 0600) == 0);

  const pipeline::InputSelection all{.inputs = {folder.path()}, .index = folder / "ix"};
  CHECK(listed(all) == "B.xml a.b.xml a/z.XML b.xml \xFF\n.xml ");
  CHECK(list_inputs(all).passed_over == 4);
  CHECK(listed({.inputs = {folder.path()}, .include = {"*.TXT", "a/*"}}) == "a/z.XML n.txt ");
  CHECK(listed({.inputs = {folder / "a/z.XML.gz", folder / "n.txt"}}) == "z.XML n.txt ");
  CHECK(listed({.inputs = {folder / "ix/", folder / "a/z.XML.gz"}, .base = folder.path()}) ==
        "ix/i.xml a/z.XML ");
  CHECK(listed({.inputs = {"-"}, .name = "given"}) == "given ");
}

TEST_CASE("inputs that cannot be listed each have their message") {
  const Scratch folder;
  const std::vector<fs::path> twins = {folder.write("a/d.xml", ""), folder.write("b/d.xml.gz", "")};
  folder.write("other/n.txt", "");
  fs::create_directory(folder / "empty");
  CHECK_THROWS_WITH(listed({.inputs = {folder / "gone"}}), Contains("gone: No such file"));
  CHECK_THROWS_WITH(listed({.inputs = {folder / "empty"}}), Contains("is empty"));
  CHECK_THROWS_WITH(listed({.inputs = {folder / "other"}}), Contains("--include"));
  CHECK_THROWS_WITH(listed({.inputs = twins}), Contains("same name"));
  CHECK(listed({.inputs = twins, .allow_equal_names = true}) == "d.xml d.xml ");
  CHECK_THROWS_WITH(listed({.inputs = twins, .name = "n"}), Contains("--name"));
  CHECK_THROWS_WITH(listed({.inputs = twins, .base = folder / "a"}), Contains("--base"));
}

TEST_CASE("shards are consecutive slices of about equal size") {
  const Scratch folder;
  std::mt19937_64 random(seed());
  uint64_t total = 0;
  for (int n = 0; n < 50; ++n)
    total += fs::file_size(folder.write(std::to_string(n) + ".xml", std::string(random() % 1000, ' ')));
  for (const unsigned shards : {2U, 7U, 80U}) {
    std::string joined;
    for (unsigned shard = 1; shard <= shards; ++shard) {
      const pipeline::InputSelection selection{.inputs = {folder.path()}, .shard = shard, .shards = shards};
      uint64_t size = 0;
      for (const pipeline::InputFile& file : list_inputs(selection).files) size += file.size;
      CHECK(size <= total / shards + 1050);
      joined += listed(selection);
    }
    CHECK(joined == listed({.inputs = {folder.path()}}));
  }
}

TEST_CASE("documents, skipped files and the error come in input order, whatever the threads and the buffer") {
  const Scratch folder;
  std::string names;
  for (int n = 100; n < 300; ++n) {
    const std::string name = std::to_string(n) + ".xml";
    std::string xml = "<r>";
    for (int i = 0; i < (n % 70 == 0 ? 3000 : 1); ++i) xml += "<a>" + std::string(1000, 'x') + "</a>";
    const bool is_bad = n == 210 || n == 211;
    folder.write(name, is_bad ? xml : xml + "</r>");
    if (!is_bad) names += (names.empty() ? "" : " ") + name;
  }
  pipeline::SourceOptions options{.threads = GENERATE(1U, 5U),
                                  .buffer_bytes = GENERATE(size_t{1}, size_t{1} << 24)};
  CHECK_THAT(parse_path(folder.path(), options).error, Contains("210.xml"));
  options.skip_bad = true;
  const Parsed parsed = parse_path(folder.path(), options);
  CHECK(parsed.names() == names);
  REQUIRE(parsed.report.skipped.size() == 2);
  CHECK_THAT(parsed.report.skipped[1], Contains("211.xml"));

  pipeline::FragmentSource left_early(list_inputs({.inputs = {folder.path()}}), options);
  CHECK(left_early.next()->bytes_read == fs::file_size(folder / "100.xml"));
}

TEST_CASE("a source can be dropped while it waits on a pipe") {
  const Scratch folder;
  const fs::path pipe = folder / "pipe";
  REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
  auto source =
      std::make_unique<pipeline::FragmentSource>(list_inputs({.inputs = {pipe}}), pipeline::SourceOptions{});
  const int writer = open(pipe.c_str(), O_WRONLY);
  REQUIRE(write(writer, "<r>", 3) == 3);
  source.reset();
  close(writer);
}

TEST_CASE("external entities and DTDs are read from the input's folder, and from nowhere else") {
  const Scratch folder;
  folder.write("secret.txt", "hidden");
  folder.write("in/parts/one.ent", "<?xml encoding='latin1'?><p>\xE9\r\n</p>");
  folder.write("in/d.dtd", "<!ENTITY one SYSTEM 'parts/one.ent'><!ENTITY out SYSTEM '../secret.txt'>");
  for (const char* name : {"in/a.xml", "in/b.xml"})
    folder.write(name, "<!DOCTYPE r SYSTEM 'd.dtd'><r>&one;&out;</r>");
  const Parsed parsed = parse_path(folder / "in", {.threads = 2});
  CHECK(parsed.documents.at(0).nodes == "(r)(p)[é\n](/)[&out;](/)");
  CHECK(parsed.documents.at(1).context == parsed.documents[0].context);
  REQUIRE(parsed.warnings.size() == 1);
  CHECK_THAT(parsed.warnings[0], Contains("secret.txt"));
}

TEST_CASE("warnings of one kind are one line, with their number") {
  const Scratch folder;
  for (int n = 100; n < 250; ++n) {
    const std::string own = std::to_string(n);
    folder.write(own + ".xml", fmt::format("<!DOCTYPE r SYSTEM '{0}.dtd'><r>&e{0};</r>", own));
  }
  const Parsed parsed = parse_path(folder.path());
  REQUIRE(parsed.warnings.size() == 2);
  CHECK_THAT(parsed.warnings[0],
             Contains("100.xml:1:1: ") && Contains("100.dtd") && Contains("(150 warnings"));
  CHECK_THAT(parsed.warnings[1], Contains("&e100;") && Contains("&e101;") && Contains("and more"));
  CHECK(parse_path(folder.path(), {.warns_of_missing_dtd = false}).warnings ==
        std::vector{parsed.warnings[1]});
}

TEST_CASE("a broken DTD is named") {
  const Parsed parsed =
      parse_bytes("<!DOCTYPE h [\n<!ATTLIST r a CDATA #IMPLIED\n<!ELEMENT h ANY>\n]><h><r/></h>",
                  {.record = {"r"}, .skip_bad = true});
  CHECK_THAT(parsed.report.skipped.at(0), Contains("d.xml:3:1: the DTD cannot be read"));
}

TEST_CASE("an archive's members are documents, and damage to a container is never a shorter input") {
  const Scratch folder;
  const Members members = {
      {"a/d.xml.gz", compress("gzip", "<r/>")}, {"read.me", ""}, {"bad.xml", "<r>"}, {"e.xml", "<e/>"}};
  const Parsed parsed = parse_path(folder.write("all.zip", archive_of("zip", members)), {.skip_bad = true});
  CHECK(parsed.names() == "a/d.xml e.xml");
  CHECK(parsed.report.members_passed_over == 1);
  CHECK_THAT(parsed.report.skipped.at(0), Contains("all.zip/bad.xml:1:4"));

  std::mt19937_64 random(seed());
  std::string xml = "<r>";
  while (xml.size() < 3'000'000) xml += "<a>" + std::to_string(random()) + "</a>";
  const std::string packed = compress("zstd", xml + "</r>");
  constexpr size_t kMegabyte = 1 << 20;
  REQUIRE(packed.size() > kMegabyte);  // so that it is decompressed on its own thread
  CHECK(
      (parse_path(folder.write("d.xml.zst", packed), {.threads = 2}).documents.at(0).source == xml + "</r>"));
  const fs::path cut = folder.write("cut.xml.zst", packed.substr(0, packed.size() - 2));
  const Parsed skipped = parse_path(cut, {.skip_bad = true, .threads = 2});
  CHECK(skipped.documents.empty());
  CHECK_THAT(skipped.report.skipped.at(0), Contains("cut.xml.zst: the zstd data is truncated"));
}

}  // namespace
}  // namespace xylem::test
