#include "formats/input/unpack.h"

#include <array>
#include <catch2/catch.hpp>
#include <random>

#include "formats/text/encoding.h"
#include "formats/text/transcoder.h"
#include "pack.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

using Catch::Contains;

Members unpacked(const std::string& bytes, uint64_t expansion = 1000) {
  Members found;
  formats::MemoryStream stream(bytes);
  const formats::UnpackOptions options{.expansion = expansion, .packed_size = [&] { return bytes.size(); }};
  formats::unpack(stream, "f", options, [&](const formats::Content& content) {
    std::string& text = found.emplace_back(content.member, "").second;
    std::array<char, 1000> buffer{};
    while (const size_t size = content.bytes.read(buffer)) text.append(buffer.data(), size);
  });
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
  const auto [format, filter] = GENERATE(
      table<std::string, std::string>({{"zip", "none"}, {"tar", "none"}, {"tar", "gzip"}, {"tar", "zstd"}}));
  INFO(format << ' ' << filter);
  const std::string packed = archive_of(format,
                                        {{"./d/", ""},
                                         {"./d/a.XML", numbers(700)},
                                         {"n.txt", "n"},
                                         {"d/._a.xml", ""},
                                         {"b.xml.xz", compress("xz", "b")}},
                                        filter);
  CHECK(unpacked(packed) == Members{{"d/a.XML", numbers(700)}, {"b.xml.xz", "b"}});
  const size_t spare_end = format == "tar" && filter == "none" ? 512 : 0;
  for (size_t size = 0; size < packed.size() - spare_end; size += size < 1024 ? 1 : 32) {
    INFO(size);
    REQUIRE(is_noticed(packed.substr(0, size)));
  }
  CHECK_THROWS_WITH(unpacked(archive_of(format, {{"n.txt", "n"}}, filter)), Contains("--include"));
}

TEST_CASE("a zip member whose header is damaged is not passed over") {
  std::string packed = archive_of("zip", {{"a.xml", "a"}, {"b.xml", "b"}, {"c.xml", "c"}});
  packed[packed.find("PK\3\4", 1)] = 'Q';
  CHECK_THROWS_WITH(unpacked(packed), Contains("f: the zip data is truncated or damaged"));
}

TEST_CASE("expansion is limited across layers") {
  const std::string bomb = compress("gzip", compress("gzip", std::string(1'000'000, ' ')));
  CHECK(unpacked(bomb).size() == 1);
  CHECK_THROWS_WITH(unpacked(bomb, 10), Contains("limit") && Contains("--limit-archive"));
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
