// The B+-tree and the codecs against std::map and plain vectors.
#include <rapidcheck.h>

#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "indexfmt/btree/btree.h"
#include "indexfmt/catalog/piece_table.h"
#include "indexfmt/codec/bit_pack.h"
#include "indexfmt/lists/entry.h"
#include "indexfmt/segment/segment.h"
#include "xylem/error.h"

namespace xylem::indexfmt {
namespace {

/// Bytes as the section of a real segment, so that they are read through the checksums.
struct Stored {
  explicit Stored(std::string_view section) {
    SegmentWriter writer([&](std::string_view part) { bytes.append(part); });
    writer.add_section("s", section);
    writer.finish({});
    segment.emplace("test", bytes);
  }
  Region region() const { return segment->section("s"); }

  std::string bytes;
  std::optional<Segment> segment;
};

/// Mostly of one magnitude, with a few far larger.
std::vector<uint64_t> skewed(std::mt19937_64& random, size_t count, unsigned most_bits) {
  const unsigned usual = random() % (most_bits + 1);
  std::vector<uint64_t> values(count);
  for (uint64_t& value : values) value = low_bits(random(), random() % 16 == 0 ? most_bits : usual);
  return values;
}

TEST_CASE("SIMD and portable unpacking give what was packed") {
  CHECK(rc::check([](uint64_t seed) {
    std::mt19937_64 random(seed);
    for (unsigned width = 0; width <= kMaxUnpackWidth; ++width) {
      std::vector<uint32_t> values(random() % 300);
      std::string packed;
      BitWriter bits(packed, values.size() * width);
      for (uint32_t& value : values)
        bits.put(value = static_cast<uint32_t>(low_bits(random(), width)), width);
      bits.finish();
      packed.append(random() % 40, '\xFF');
      std::vector<uint32_t> fast(values.size());
      std::vector<uint32_t> portable(values.size());
      unpack(packed, width, fast);
      unpack_portable(packed, width, portable);
      RC_ASSERT(fast == values);
      RC_ASSERT(portable == values);
    }
  }));
}

TEST_CASE("a packed block gives its values back, whatever their widths") {
  CHECK(rc::check([](uint64_t seed) {
    std::mt19937_64 random(seed);
    std::vector<uint64_t> values = skewed(random, 1 + random() % kBlockValues, random() % 65);
    if (seed % 3 == 0)
      std::ranges::for_each(values, [&](uint64_t& value) { value = random() >> random() % 64; });
    std::string packed;
    put_block(packed, values);
    ByteReader in(packed, "test");
    std::vector<uint64_t> read(values.size(), 1);
    read_block(in, read);
    RC_ASSERT(read == values);
    RC_ASSERT(in.done());
  }));
}

TEST_CASE("a posting list seeks and ranks as a sorted vector does, also past 2^32") {
  CHECK(rc::check([](uint64_t seed) {
    std::mt19937_64 random(seed);
    std::vector<uint64_t> positions = skewed(random, random() % (seed % 2 == 0 ? 20 : 2000), 40);
    const uint64_t base = low_bits(random(), 34);
    Sink sink;
    PostingWriter writer(sink);
    uint64_t next = base;
    for (uint64_t& position : positions) {
      next = (position += next) + 1;
      writer.add(position - base);
    }
    std::string reference;
    writer.finish().put_reference(reference, 0);
    const Stored stored(sink.bytes());
    ByteReader in(reference, "test");
    PostingCursor cursor(read_posting_list(in, positions.size(), stored.region()), base);
    for (int i = 0; i < 200; ++i) {
      const uint64_t target = positions.empty() || i % 4 == 0
                                  ? random() % (next + 9)
                                  : positions[random() % positions.size()] + i % 2;
      const auto expected = std::ranges::lower_bound(positions, target);
      RC_ASSERT(cursor.seek(target) == (expected == positions.end() ? kEnd : *expected));
      RC_ASSERT(cursor.rank(target) == static_cast<uint64_t>(expected - positions.begin()));
    }
  }));
}

TEST_CASE("a document list gives its counts, and every document is under a bound of its block") {
  CHECK(rc::check([](uint64_t seed) {
    std::mt19937_64 random(seed);
    std::vector<std::array<uint64_t, 3>> rows(random() % 600);
    DocumentListWriter writer;
    uint64_t next = 0;
    for (auto& [document, count, length] : rows) {
      next = (document = next + random() % 5) + 1;
      writer.add(document, count = 1 + random() % 9, length = 10 + random() % 300);
    }
    const Stored stored(writer.finish());
    const DocumentList list(stored.region(), 0);
    DocumentList::Block block;
    for (size_t i = 0; i < rows.size(); ++i) {
      list.load(i / kBlockValues, block);
      RC_ASSERT(block.documents[i % kBlockValues] == rows[i][0] &&
                block.counts[i % kBlockValues] == rows[i][1]);
      const auto covers = [&](CountBound bound) {
        return bound.count >= rows[i][1] && bound.length <= rows[i][2];
      };
      RC_ASSERT(std::ranges::any_of(list.bounds(i / kBlockValues), covers));
    }
  }));
}

TEST_CASE("a table gives back its cells and finds values in an ascending column") {
  CHECK(rc::check([](uint64_t seed) {
    std::mt19937_64 random(seed);
    std::vector<uint64_t> ascending = skewed(random, random() % 700, 50);
    const std::vector<uint64_t> any = skewed(random, ascending.size(), 64);
    std::ranges::sort(ascending);
    Sink sink;
    TableWriter writer(sink, 2);
    for (size_t i = 0; i < any.size(); ++i) writer.add(std::array{any[i], ascending[i]});
    writer.finish();
    const Stored stored(sink.bytes());
    const Table table(stored.region(), 2);
    RC_ASSERT(table.rows() == any.size());
    for (size_t i = 0; i < any.size(); ++i) {
      std::array<uint64_t, 2> row{};
      table.get_row(i, row);
      RC_ASSERT(row[0] == any[i] && row[1] == ascending[i] && table.get(i, 0) == any[i]);
      const auto above = std::ranges::upper_bound(ascending, ascending[i]) - ascending.begin();
      RC_ASSERT(table.upper_bound(1, ascending[i]) == static_cast<uint64_t>(above));
    }
  }));
}

TEST_CASE("a B+-tree behaves as std::map, with long keys and values") {
  size_t greatest_height = 0;
  CHECK(rc::check([&](uint64_t seed) {
    std::mt19937_64 random(seed);
    const size_t usual_size = seed % 3 == 0 ? 900 : 12;
    const auto text = [&] {
      std::string bytes(random() % (random() % 50 == 0 ? 6000 : usual_size), 'k');
      for (size_t i = 0; i < 4 && !bytes.empty(); ++i)
        bytes[random() % bytes.size()] = "\0az\xFF"[random() % 4];
      return bytes;
    };
    std::map<std::string, std::string> expected;
    for (size_t count = random() % 1200; count > 0; --count) expected[text()] = text();
    Sink sink;
    BTreeWriter writer(sink);
    for (const auto& [key, value] : expected) writer.add(key, value);
    writer.finish();
    const Stored stored(sink.bytes());
    BTreeCursor cursor(stored.region());
    for (int i = 0; i < 40; ++i) {
      const std::string target = i == 0 ? "" : text();
      cursor.seek(target);
      auto it = expected.lower_bound(target);
      for (int steps = i == 0 ? 9999 : 5; steps > 0 && it != expected.end(); --steps, ++it, cursor.next()) {
        RC_ASSERT(cursor.valid() && cursor.key() == it->first && cursor.value() == it->second);
      }
      RC_ASSERT(cursor.valid() == (it != expected.end()));
    }
    greatest_height = std::max(greatest_height, cursor.height());
  }));
  CHECK(greatest_height >= 3);
}

TEST_CASE("tokens keep their sizes and steps past 2^32 bytes and words, and levels are found as by a scan") {
  std::mt19937_64 random(7);
  const std::vector<Level> depths = {0, 1, 2, 3, 4, 5, 6};
  struct Row {
    Token token;
    TokenSizes sizes;
    Step step;
  };
  std::vector<Row> rows(80'000);
  std::vector<Level> least(divide_up(rows.size(), kBlockTokens), UINT32_MAX);
  Sink blocks;
  TokenStoreWriter writer(blocks);
  for (size_t i = 0; i < rows.size(); ++i) {
    const Level depth = random() % 3000 == 0 ? 1 + random() % 4 : 5 + random() % 2;
    const auto size = [&] { return static_cast<uint32_t>(low_bits(random(), random() % 9 == 0 ? 28 : 5)); };
    rows[i] = {{PathId{depth}, static_cast<TokenKind>(random() % 3)},
               {size(), size(), size()},
               {random() % 4, i % 50 == 0 ? "25" : ""}};
    const Level level = depth + (rows[i].token.is_tag() ? 0 : 1);
    least[i / kBlockTokens] = std::min(least[i / kBlockTokens], level);
    writer.add(rows[i].token, level, rows[i].sizes, rows[i].step);
  }
  writer.finish();
  REQUIRE(std::min(writer.size().bytes(), writer.size()[Lane::words]) > uint64_t{1} << 32);
  const Stored data(blocks.bytes());
  const Stored directory(writer.directory());
  const Stored levels(writer.levels());
  const TokenStore store(data.region(), directory.region(), levels.region(), {{}, writer.size()});

  const auto block = std::make_unique<TokenBlock>();
  uint64_t bytes = 0;
  size_t wrong = 0;
  for (size_t i = 0; i < rows.size(); bytes += rows[i++].sizes.source) {
    const size_t at = i % kBlockTokens;
    if (at == 0) store.load(i / kBlockTokens, depths, *block);
    const bool right =
        block->token(at) == rows[i].token && block->offset(Lane::bytes, at) == bytes &&
        block->sizes(at).aside == rows[i].sizes.aside && block->sizes(at).words == rows[i].sizes.words &&
        (!rows[i].token.is_element() || block->step(at) == rows[i].step) &&
        (rows[i].sizes.source == 0 || store.block_holding(Lane::bytes, bytes) == i / kBlockTokens);
    wrong += right ? 0 : 1;
  }
  for (uint64_t from = 0; from < least.size(); ++from) {
    const auto level = static_cast<Level>(from % 5);
    std::optional<uint64_t> next;
    std::optional<uint64_t> previous;
    for (uint64_t i = 0; i < least.size(); ++i) {
      if (least[i] <= level && i >= from && !next) next = i;
      if (least[i] <= level && i <= from) previous = i;
    }
    wrong += store.next_block_reaching(from, level) == next &&
                     store.previous_block_reaching(from, level) == previous
                 ? 0
                 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("a changed piece table shares all but a few nodes with the one before") {
  Pieces pieces;
  for (uint64_t i = 0; i < 20'000; ++i)
    pieces.push_back({{{{10 * i, 90 * i}}, {{3, 20}}}, static_cast<Level>(i % 4)});
  std::string nodes;
  const NodeReader read_node = [&](uint64_t address) {
    return ByteReader(std::string_view(nodes).substr(address), "test").nested();
  };
  KnownNodes known;
  REQUIRE(read_pieces(write_pieces(pieces, {}, 0, nodes), read_node, &known) == pieces);

  pieces.insert(pieces.begin() + 777, {{{{500'000}}, {{1}}}, 2});
  std::string added;
  const uint64_t root = write_pieces(pieces, known, nodes.size(), added);
  CHECK(added.size() < 2000);
  nodes += added;
  CHECK(read_pieces(root, read_node) == pieces);
}

TEST_CASE("no flipped bit of a segment goes unnoticed") {
  const std::string intact = Stored(std::string(5000, 'x')).bytes;
  size_t unnoticed = 0;
  for (size_t at = 0; at < intact.size(); ++at) {
    std::string bytes = intact;
    bytes[at] = static_cast<char>(bytes[at] ^ 1 << at % 8);
    try {
      Segment("test", bytes).body().read();
      ++unnoticed;
    } catch (const Error& error) {
      if (error.code() != ErrorCode::damaged) ++unnoticed;
    }
  }
  CHECK(unnoticed == 0);
}

}  // namespace
}  // namespace xylem::indexfmt
