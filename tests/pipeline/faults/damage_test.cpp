// Damaged files: what readers, `verify` and `salvage` make of them.
#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>

#include "indexfmt/codec/hash.h"
#include "pipeline/salvage/salvage.h"
#include "reader/inspect/verify.h"
#include "tests/pipeline/faults/simulated_disk.h"
#include "tests/support/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using namespace indexfmt;

/// Words that hardly compress, so that a document takes pages.
std::string long_document(size_t paragraphs, uint64_t seed) {
  std::mt19937_64 random(seed);
  std::string xml = "<r>";
  for (size_t i = 0; i < paragraphs; ++i)
    xml += fmt::format("<p>{:x} {:x}</p>", random() >> 16, random() % 99);
  return xml + "<p n='2'>the tide</p></r>";
}

/// After a large commit, its values would be a segment of their own.
constexpr const char* kListColumn = "[column]\nfirst = { path = 'p[position() < 3]', type = 'list' }";
constexpr size_t kFewParagraphs = 100;

/// Three segments: a.xml and b.xml; an edit of a.xml; c.xml and another edit of a.xml.
class DamagedIndex {
 public:
  explicit DamagedIndex(size_t paragraphs = 2)
      : index_(std::string("language = 'english'\n") + (paragraphs <= kFewParagraphs ? kListColumn : "")) {
    index_.add(
        {{"a.xml", "<r><p n='1'>the tide</p><p>two</p></r>"}, {"b.xml", long_document(paragraphs, 1)}});
    index_.writer().tag("first");
    index_.edit("a.xml", {Edit::Verb::insert_after, "/1", "<p>between</p>"});
    index_.writer().add("c.xml", "<!DOCTYPE r [<!ENTITY e 'harbour'>]><r><p>&e;</p></r>");
    index_.writer().attach("a.xml", "/1.5", "note", "attached");
    index_.writer().commit("third");
    index_.close();
    sound = read_image(index_.path());
    sound.erase("xylem.lock");
    const StorePointer store = open();
    right = ask_everything(store);
    for (const SegmentInfo& info : store->manifest().segments)
      segments.push_back(segment_file_name(info.file));
    REQUIRE(segments.size() == 3);
    REQUIRE(right.refused.empty());
  }

  fs::path path() const { return index_.path(); }
  fs::path out() const { return index_.scratch() / "out"; }
  StorePointer open() const { return reader::Store::open(path()); }

  /// Restores all other files. Without `content` the file is gone.
  void damage(const std::string& file, const std::optional<std::string>& content) const {
    Image image = sound;
    image.erase(file);
    if (content) image[file] = content;
    write_image(image, path());
  }

  /// Blanks the part of a section of the first segment that has a page to itself and lies nearest its middle.
  void blank_page_of(std::string_view section_name) const {
    damage("", {});
    const StorePointer store = open();
    const Region region = store->segment(0).section(section_name);
    REQUIRE(region.size() > 2 * kPageSize);
    const uint64_t page = (region.file_offset() + region.size() / 2) / kPageSize;
    damage(segments[0],
           std::string(*sound.at(segments[0])).replace(page * kPageSize, kPageSize, kPageSize, '\0'));
  }

  /// Returns the losses, a line each.
  std::string salvage(const fs::path& from = {}) const {
    fs::remove_all(out());
    std::string losses;
    const auto lost = [&](const std::string& what) { losses += what + '\n'; };
    pipeline::salvage(from.empty() ? path() : from, out(), TestIndex::options(), {{}, lost});
    REQUIRE(problems_of(reader::Store::open(out())).empty());
    return losses;
  }

  Answers saved() const { return ask_everything(reader::Store::open(out())); }
  bool is_saved_whole(const std::string& name) const {
    return saved().given["document " + name] == right.given.at("document " + name);
  }

  Image sound;
  Answers right;
  std::vector<std::string> segments;

 private:
  TestIndex index_;
};

std::string flipped(std::string bytes, size_t at, uint64_t bit) {
  bytes[at] = static_cast<char>(bytes[at] ^ 1 << bit % 8);
  return bytes;
}

/// The damage is found, and no answer is wrong.
void expect_found(const fs::path& index, const std::string& file, const Answers& right) {
  try {
    const StorePointer store = reader::Store::open(index);
    REQUIRE_THAT(problems_of(store), Contains(file));
    const Answers answers = ask_everything(store);
    for (const auto& [question, answer] : answers.given) REQUIRE(answer == right.given.at(question));
    for (const auto& [question, message] : answers.refused)
      REQUIRE_THAT(message, Contains(file + " is damaged"));
  } catch (const Error& error) {
    REQUIRE_THAT(error.what(), Contains(file));
  }
}

ErrorCode refusal_of(const fs::path& index) {
  try {
    Index::open(index);
  } catch (const Error& error) {
    return error.code();
  }
  throw std::runtime_error("it opens");
}

TEST_CASE("a flipped bit or a cut gives the right answer or an error that names the file") {
  const DamagedIndex index(3000);
  std::mt19937_64 random(seed());
  for (const auto& [file, content] : index.sound) {
    for (int round = 0; round < 100; ++round) {
      // Half of them near the end, where the directory, the checksums and the footer are.
      const size_t at = content->size() - 1 - random() % (round % 2 == 0 ? content->size() : 100);
      INFO(file << " at " << at);
      index.damage(file, round % 5 == 0 ? content->substr(0, at) : flipped(*content, at, random()));
      expect_found(index.path(), file, index.right);
    }
  }
}

TEST_CASE("every byte of a pack is checked") {
  const DamagedIndex index;
  const Scratch scratch;
  pack(index.path(), scratch / "sound", {}, TestIndex::options());
  const std::string content = read_file(scratch / "sound");
  for (size_t at = seed() % 7; at < content.size(); at += 7) {
    INFO(at);
    fs::remove(scratch / "pack");
    expect_found(scratch.write("pack", flipped(content, at, at)), "pack", index.right);
  }
  fs::remove(scratch / "pack");
  CHECK_THAT(index.salvage(scratch.write("pack", content.substr(0, content.size() - 20))),
             Contains("the manifest"));
  CHECK((index.is_saved_whole("a.xml") && index.is_saved_whole("c.xml")));
}

TEST_CASE("damaged, too new and not an index are different errors") {
  const DamagedIndex index;
  std::string manifest = *index.sound.at("manifest");
  manifest.resize(manifest.size() - 8);
  ++manifest[8];
  put_fixed(manifest, hash(manifest), 8);
  index.damage("manifest", manifest);
  CHECK(refusal_of(index.path()) == ErrorCode::too_new);
  CHECK_THROWS_WITH(index.salvage(), Contains("too new"));
  index.damage("manifest", flipped(*index.sound.at("manifest"), 8, 1));
  CHECK(refusal_of(index.path()) == ErrorCode::damaged);
  index.damage("manifest", std::nullopt);
  CHECK(refusal_of(index.path()) == ErrorCode::damaged);
  CHECK_THROWS_WITH(Writer::create_or_open(index.path()), Contains("damaged"));
  CHECK(fs::exists(index.path() / index.segments[0]));

  const Scratch other;
  CHECK(refusal_of(other.write("manifest", "a list of cargo")) == ErrorCode::not_an_index);
  CHECK(refusal_of(other.path()) == ErrorCode::not_an_index);
  CHECK_THROWS_WITH(index.salvage(other.path()), Contains("not an index"));
}

TEST_CASE("salvage loses nothing to a flipped bit, a lost footer or a damaged dictionary") {
  const DamagedIndex index(3000);
  std::mt19937_64 random(seed());
  const auto expect_whole = [&] {
    CHECK(index.salvage().empty());
    CHECK(index.saved() == index.right);
  };
  for (const auto& [file, content] : index.sound) {
    for (const size_t at : {random() % content->size(), content->size() - 1 - random() % 40}) {
      INFO(file << " at " << at);
      index.damage(file, flipped(*content, at, random()));
      expect_whole();
    }
    if (file == "manifest") continue;
    index.damage(file, content->substr(0, content->size() - 35));
    expect_whole();
  }
  index.blank_page_of("words");
  expect_whole();
}

TEST_CASE("without the manifest, salvage loses only the tags") {
  const DamagedIndex index;
  index.damage("manifest", std::nullopt);
  CHECK_THAT(index.salvage(), Contains("tags"));
  Answers expected = index.right;
  expected.given["log"] = "1 '' 2\n2 '' 2\n3 'third' 3\n";
  CHECK(index.saved() == expected);
  CHECK(reader::Store::open(index.out())->settings().text.language == "english");

  // Segments that were merged away, but never deleted, are passed over.
  index.damage("", {});
  Writer::open(index.path(), TestIndex::options()).compact();
  Image image = read_image(index.path());
  image.insert(index.sound.begin(), index.sound.end());
  image.erase("manifest");
  write_image(image, index.path());
  index.salvage();
  CHECK(index.saved() == expected);
}

TEST_CASE("salvage keeps what lies before and after a missing segment") {
  const DamagedIndex index;
  index.damage(index.segments[1], std::nullopt);
  if (GENERATE(false, true)) fs::remove(index.path() / "manifest");
  const std::string losses = index.salvage();
  CHECK_THAT(losses, Contains("the log from commit 2") && Contains("'a.xml': all versions after 1, up to 3"));
  CHECK_THAT(losses, !Contains("b.xml") && !Contains("c.xml"));
  CHECK((index.is_saved_whole("b.xml") && index.is_saved_whole("c.xml")));
  CHECK(Index::open(index.out()).latest().document("a.xml").version() == 1);
}

TEST_CASE("the text of a segment that is cut short is carved out") {
  const DamagedIndex index;
  index.damage(index.segments[0], index.sound.at(index.segments[0])->substr(0, 300));
  CHECK_THAT(index.salvage(), Contains("document numbers 1 to 2") && Contains("the tag 'first'"));
  CHECK_THAT(read_file(index.out() / pipeline::kLooseTextFile), Contains(long_document(2, 1)));
  // Its paths were in the lost segment, so it is parsed again.
  CHECK(index.is_saved_whole("c.xml"));
}

TEST_CASE("a bad page costs only the documents on it") {
  const DamagedIndex index(12'000);
  const bool in_source = GENERATE(true, false);
  index.blank_page_of(in_source ? section::kSource : section::kTokens);
  std::vector<std::string> hit;
  reader::verify(index.open(), 3,
                 {{}, [&](const reader::DamagedDocument& document) { hit.push_back(document.name); }});
  CHECK(hit == std::vector<std::string>{"b.xml"});

  const std::string losses = index.salvage();
  CHECK((index.is_saved_whole("a.xml") && index.is_saved_whole("c.xml")));
  CHECK(Index::open(index.out()).at("first").commit() == 1);
  if (in_source) {
    CHECK_THAT(losses, Contains("'b.xml': all versions"));
    CHECK(read_file(index.out() / pipeline::kLooseTextFile).ends_with("the tide</p></r>"));
  } else {
    CHECK_THAT(losses, Contains("'b.xml': its labels"));
    CHECK(index.is_saved_whole("b.xml"));
  }
}

TEST_CASE("salvage gives a sound index, and owns up to any loss, whatever stretch is overwritten") {
  const DamagedIndex index(600);
  std::mt19937_64 random(seed());
  for (int round = 0; round < 24; ++round) {
    const std::string& file = index.segments[round % 4 % 3];
    std::string content = *index.sound.at(file);
    const size_t at = random() % (content.size() - 64);
    INFO(file << " at " << at);
    index.damage(file, content.replace(at, 64, noise(64, random())));
    const bool claims_all = index.salvage().empty();
    CHECK(claims_all == (index.saved() == index.right));
  }
}

}  // namespace
}  // namespace xylem::test
