#include "formats/input/unpack.h"

#include <array>
#include <catch2/catch.hpp>
#include <random>

#include "formats/input/compression/bzip2_blocks.h"
#include "formats/text/encoding.h"
#include "formats/text/transcoder.h"
#include "tests/formats/input/pack.h"
#include "tests/formats/refusal.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

using Catch::Contains;

/// A stream that cannot seek.
class Pipe final : public formats::ByteStream {
 public:
  explicit Pipe(std::string_view bytes) : bytes_(bytes) {}
  size_t read(std::span<char> buffer) override { return bytes_.read(buffer); }

 private:
  formats::MemoryStream bytes_;
};

/// `found` keeps what came before an error.
void unpack_into(Members& found, const std::string& bytes, formats::UnpackOptions options,
                 bool can_seek = true) {
  formats::MemoryStream file(bytes);
  Pipe pipe(bytes);
  options.packed_size = [&] { return bytes.size(); };
  formats::unpack(can_seek ? static_cast<formats::ByteStream&>(file) : pipe, "f", options,
                  [&](const formats::Content& content) {
                    std::string& text = found.emplace_back(content.member, "").second;
                    std::array<char, 1000> buffer{};
                    while (const size_t size = content.bytes.read(buffer)) text.append(buffer.data(), size);
                  });
}

Members unpacked(const std::string& bytes, const formats::UnpackOptions& options = {}, bool can_seek = true) {
  Members found;
  unpack_into(found, bytes, options, can_seek);
  return found;
}

/// Whether the bytes are refused, or are at least not taken for a container.
bool is_noticed(const std::string& bytes) {
  try {
    return unpacked(bytes) == Members{{"", bytes}};
  } catch (const formats::InputError&) {
    return true;
  }
}

std::string numbers(size_t size) {
  std::mt19937_64 random(seed());
  std::string text;
  while (text.size() < size) text += std::to_string(random()) + '\n';
  return text;
}

TEST_CASE("compressed streams come back whole, and no cut or flipped bit gives other bytes") {
  const std::string filter = GENERATE("gzip", "bzip2", "xz", "zstd");
  INFO(filter);
  const std::string large = numbers(200'000);
  const std::string small = numbers(600);
  const std::string packed = compress(filter, small);
  CHECK((unpacked(compress(filter, large) + packed + packed) == Members{{"", large + small + small}}));
  CHECK(unpacked(compress("gzip", packed)) == Members{{"", small}});

  for (size_t size = 1; size < packed.size(); ++size) {
    INFO(size);
    REQUIRE(is_noticed(packed.substr(0, size)));
    REQUIRE(is_noticed(packed + packed.substr(0, size)));
    if (filter == "zstd") continue;  // this writer leaves out the checksum
    std::string flipped = packed;
    flipped[size] = static_cast<char>(flipped[size] ^ 1 << size % 8);
    REQUIRE((is_noticed(flipped) || unpacked(flipped) == Members{{"", small}}));
  }
}

TEST_CASE("archives give their chosen members, and no cut gives fewer") {
  const auto [format, filter] = GENERATE(table<std::string, std::string>(
      {{"zip", "none"}, {"tar", "none"}, {"tar", "gzip"}, {"tar", "zstd"}, {"v7", "none"}, {"7z", "none"}}));
  INFO(format << ' ' << filter);
  const std::string packed = archive_of(format,
                                        {{"./d/", ""},
                                         {"./d/a.XML", numbers(700)},
                                         {"n.txt", "n"},
                                         {"d/._a.xml", ""},
                                         {"b.xml.xz", compress("xz", "b")}},
                                        filter);
  for (const bool can_seek : {true, false})
    CHECK(unpacked(packed, {}, can_seek) == Members{{"d/a.XML", numbers(700)}, {"b.xml.xz", "b"}});
  const size_t spare_end = (format == "tar" || format == "v7") && filter == "none" ? 512 : 0;
  for (size_t size = 0; size < packed.size() - spare_end; size += size < 1024 ? 1 : 32) {
    INFO(size);
    REQUIRE(is_noticed(packed.substr(0, size)));
  }
  CHECK_THROWS_WITH(unpacked(archive_of(format, {{"n.txt", "n"}}, filter)), Contains("--include"));
}

TEST_CASE("zeros after a stream are padding, and anything else is damage") {
  const std::string packed = compress(GENERATE("gzip", "bzip2", "xz", "zstd"), "a");
  for (const size_t zeros : {1, 900, 200'000}) {
    const std::string padded = packed + std::string(zeros, '\0');
    CHECK(unpacked(padded + padded) == Members{{"", "aa"}});
    CHECK_THROWS_WITH(unpacked(padded + "more than zeros"), Contains("damaged"));
  }
}

TEST_CASE("a dictionary up to the limit is read, and a larger one is refused by name") {
  const auto [format, filter, options] = GENERATE(table<std::string, std::string, std::string>(
      {{"tar", "xz", "compression-level=1"},
       {"7z", "none", "compression=lzma1,compression-level=1"},
       {"7z", "none", "compression=lzma2,compression-level=1"}}));
  const Members members = {{"a.xml", "a"}, {"b.xml", "b"}};
  const std::string packed = archive_of(format, members, filter, options);
  CHECK(unpacked(packed, {.archives = {format == "7z" ? 8U << 20 : 1U << 20}}) == members);
  CHECK_THROWS_WITH(unpacked(packed, {.archives = {1 << 19}}), Contains("--limit-dictionary"));
}

TEST_CASE("7z is read in each method that the library has, and another is named") {
  const Members members = {{"a.xml", numbers(5000)}, {"n.txt", "n"}, {"b.xml", "b"}};
  for (const std::string method : {"copy", "deflate", "bzip2", "lzma1", "lzma2", "ppmd"})
    CHECK(unpacked(archive_of("7z", members, "none", "compression=" + method)) ==
          Members{members[0], members[2]});
  const std::string ppmd = archive_of("7z", members, "none", "compression=ppmd,compression-level=9");
  CHECK_THROWS_WITH(unpacked(ppmd, {.archives = {8 << 20}}), Contains("--limit-dictionary"));

  std::string zip = archive_of("zip", {members[0]});
  zip[8] = zip[zip.rfind("PK\1\2") + 10] = 9;
  CHECK_THROWS_WITH(unpacked(zip), Contains("Deflate64") && !Contains("damaged"));
}

TEST_CASE("a hard link has the bytes of its target, whether or not that is chosen") {
  const Members members = {
      {"a.txt", "a"}, {"b.xml", "=a.txt"}, {"c.xml", "c"}, {"d.xml", "=./c.xml"}, {"e.xml", "=c.xml"}};
  const Members expected = {{"c.xml", "c"}, {"b.xml", "a"}, {"d.xml", "c"}, {"e.xml", "c"}};
  for (const bool can_seek : {true, false}) {
    CHECK(unpacked(archive_of("tar", members), {}, can_seek) == expected);
    CHECK(unpacked(archive_of("v7", members, "gzip"), {}, can_seek) == expected);
  }
  const std::string large =
      archive_of("tar", {{"a.xml", "a"}, {"n.txt", std::string(9 << 20, ' ')}, {"b.xml", "=a.xml"}});
  std::string warned;
  CHECK(unpacked(large).size() == 2);
  CHECK(unpacked(large, {.warn = [&](const std::string& warning) { warned = warning; }}, false).size() == 1);
  CHECK_THAT(warned, Contains("f/b.xml is passed over"));
}

TEST_CASE("an archive inside another is read if a glob names it, and is never taken for the outer one") {
  const std::string inner = archive_of("zip", {{"in.xml", numbers(3'000'000)}}, "none", "compression=store");
  const std::string outer =
      archive_of("zip", {{"a.xml", "a"}, {"x.zip", inner}, {"y.7z", archive_of("7z", {{"n.txt", "n"}})}},
                 "none", "compression=store");
  CHECK(unpacked(outer) == Members{{"a.xml", "a"}});
  const formats::UnpackOptions nested{.members = formats::NameFilter::for_members({"*.zip", "*.7z"})};
  CHECK((unpacked(outer, nested, false) == Members{{"a.xml", "a"}, {"x.zip/in.xml", numbers(3'000'000)}}));

  Members found;
  CHECK_THROWS_WITH(unpack_into(found, outer.substr(0, outer.find(inner) + inner.size()), {}),
                    Contains("truncated"));
  CHECK(found == Members{{"a.xml", "a"}});
}

/// The bytes that come out, and then the error, if any.
std::string outcome(const std::string& packed, unsigned threads) {
  Members found;
  const std::string error = refusal([&] { unpack_into(found, packed, {.threads = threads}); });
  return (found.empty() ? "" : found[0].second) + error;
}

std::string in_small_blocks(const std::string& bytes) {
  return archive_of("raw", {{"data", bytes}}, "bzip2", "compression-level=1");
}

TEST_CASE("bzip2 gives the same bytes and the same error on any number of threads") {
  const std::string text = numbers(250'000);
  const std::string runs(3'000'000, 'x');
  const std::string packed =
      in_small_blocks(text) + in_small_blocks("") + std::string(7, '\0') + in_small_blocks(text);
  REQUIRE((outcome(packed + in_small_blocks(runs), 3) == text + text + runs + "taken"));

  std::mt19937_64 random(seed());
  for (size_t round = 0; round < 24; ++round) {
    std::string bad = packed;
    const size_t at = round % 4 < 2 ? 4 + random() % (bad.size() - 4) : bad.size() - 1 - random() % 12;
    if (round % 2 == 0) bad.resize(at);
    if (round % 2 == 1) bad[at] = static_cast<char>(bad[at] ^ 1 << random() % 8);
    INFO("round " << round << ", at " << at);
    REQUIRE((outcome(bad, 3) == outcome(bad, 1)));
  }
}

TEST_CASE("the bits of a bzip2 block's mark may stand inside a block") {
  // A block lists the bytes that it uses in 16-bit maps, one for each group of 16 values.
  const std::string mark = "1AY&SY";
  std::string values;
  for (size_t bit = 0; bit < 48; ++bit) {
    if ((mark[bit / 8] & 0x80 >> bit % 8) != 0) values += static_cast<char>(' ' + bit);
  }
  std::string text;
  while (text.size() < 150'000) text += values;
  const std::string packed =
      in_small_blocks("first") + in_small_blocks(numbers(99'000).substr(0, 99'000) + text + text);

  formats::MemoryStream file(packed);
  formats::Bzip2Blocks blocks(*file.seekable());
  size_t pieces = 0;
  while (blocks.next()) ++pieces;
  REQUIRE(pieces > 6);  // there are no more than six blocks
  CHECK((outcome(packed, 3) == "first" + numbers(99'000).substr(0, 99'000) + text + text + "taken"));
}

TEST_CASE("a zip member whose header is damaged is not passed over") {
  std::string packed = archive_of("zip", {{"a.xml", "a"}, {"b.xml", "b"}, {"c.xml", "c"}});
  packed[packed.find("PK\3\4", 1)] = 'Q';
  CHECK_THROWS_WITH(unpacked(packed), Contains("f: the zip data is truncated or damaged"));
}

TEST_CASE("expansion is limited across layers") {
  const std::string bomb = compress("gzip", compress("gzip", std::string(1'000'000, ' ')));
  CHECK(unpacked(bomb).size() == 1);
  CHECK_THROWS_WITH(unpacked(bomb, {.expansion = 10}), Contains("limit") && Contains("--limit-archive"));

  const std::string blanks(300'000, ' ');
  const std::string more_blanks(900'000, ' ');
  const Members links = {{"a.xml", blanks}, {"b.xml", "=a.xml"}, {"c.xml", "=a.xml"}, {"d.xml", "=a.xml"}};
  for (const std::string& packed : {archive_of("7z", {{"a.xml", more_blanks}}),
                                    archive_of("7z", {{"passed-over.txt", more_blanks}, {"a.xml", "a"}}),
                                    archive_of("tar", links, "gzip")}) {
    CHECK_THROWS_WITH(unpacked(packed, {.expansion = 40}), Contains("--limit-archive"));
  }
}

TEST_CASE("small files decode by their mark, their look or their declaration") {
  const std::string declaration = "<?xml version='1.0' encoding='ks_c_5601-1987'?>";
  CHECK(formats::decode_file("\xEF\xBB\xBFé", "f") == "é");
  CHECK(formats::decode_file(formats::Encoder("UTF-16BE").encode("a = 'é'").value(), "f") == "a = 'é'");
  CHECK(formats::decode_file(declaration + "\xB0\xA1", "f") == declaration + "가");
  CHECK_THROWS_WITH(formats::decode_file("a\nb\xE9 c d", "f"),
                    Contains("f:2:2: ") && Contains("windows-1252"));
  CHECK_FALSE(formats::find_encoding("UTF-8//IGNORE"));
}

}  // namespace
}  // namespace xylem::test
