// Readers and writers side by side. Catch2's assertions are for one thread, so the others report through
// futures.
#include <fmt/core.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <future>
#include <random>

#include "pipeline/io/file_system.h"
#include "tests/support/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

/// Readers depend on a rename that is atomic, which that of TestIndex is not.
WriterOptions real_options() {
  WriterOptions options = TestIndex::options();
  options.file_system = nullptr;
  return options;
}

uint64_t count(const Snapshot& snapshot, std::string_view xpath) { return snapshot.query(xpath).count(); }

/// Commit n has n entries.
void append_entry(Writer& writer) {
  writer.edit("log.xml", {Edit::Verb::append, "/", "<entry>the tide</entry>"});
  writer.commit();
}

struct Log : TestIndex {
  Log() : TestIndex({}, "latest") {
    add("log.xml", "<log><entry>the tide</entry></log>");
    close();
  }
};

TEST_CASE("readers keep their snapshot through commits and compaction, and new ones open in the middle") {
  const Log log;
  const Snapshot first = log.latest();
  std::atomic<bool> is_writing = true;
  const auto read = [&] {
    SearchOptions entries;
    entries.in = "//entry";
    uint64_t seen = 0;
    for (bool is_last = false; !is_last;) {
      is_last = !is_writing;
      const Snapshot now = log.latest();
      if (now.commit() < seen || count(now, "//entry") != now.commit()) return false;
      if (now.count_hits("tide", entries) != now.commit() || first.count_hits("tide", entries) != 1)
        return false;
      seen = now.commit();
    }
    return seen == 30;
  };
  std::array readers = {std::async(std::launch::async, read), std::async(std::launch::async, read)};
  CHECK_NOTHROW([&] {
    Writer writer = Writer::open(log.path(), real_options());
    for (uint64_t commit = 2; commit <= 30; ++commit) {
      append_entry(writer);
      if (commit % 5 == 0) writer.compact(commit % 10 == 0 ? commit : 0);
    }
  }());
  is_writing = false;
  for (auto& reader : readers) CHECK(reader.get());
  CHECK(first.document("log.xml").node().bytes() == "<log><entry>the tide</entry></log>");
}

TEST_CASE("a second writer in the process is refused, also under another name of the folder") {
  Log log;
  log.writer();
  std::filesystem::create_directory_symlink(log.path(), log.scratch() / "alias");
  CHECK_THROWS_WITH(Writer::open(log.scratch() / "alias"),
                    Catch::Contains("locked by another writer in this process"));

  WriterOptions impatient = real_options();
  impatient.wait = true;
  impatient.cancelled = [polls = 0]() mutable { return ++polls > 2; };
  CHECK_THROWS_WITH(Writer::open(log.path(), impatient), Catch::Contains("interrupted"));
  log.close();
  CHECK_NOTHROW(Writer::open(log.path()));
}

TEST_CASE("writers that wait take turns, from the making of the index on") {
  const Scratch scratch;
  WriterOptions options = real_options();
  options.wait = true;
  const auto write = [&](int id) {
    for (int round = 0; round < 4; ++round) {
      Writer writer = Writer::create_or_open(scratch / "index", {}, options);
      writer.add(fmt::format("{}-{}.xml", id, round), "<r/>");
      writer.commit();
    }
  };
  std::array writers = {std::async(std::launch::async, write, 0), std::async(std::launch::async, write, 1),
                        std::async(std::launch::async, write, 2)};
  for (auto& writer : writers) writer.get();
  const Snapshot snapshot = Index::open(scratch / "index").latest();
  CHECK(snapshot.commit() == 12);
  CHECK(count(snapshot, "/r") == 12);
  CHECK(problems_of(reader::Store::open(scratch / "index")).empty());
}

TEST_CASE("threads, background flushes and merges change no answer, and readers share what they built") {
  const Scratch scratch;
  std::mt19937_64 random(seed());
  for (int file = 0; file < 8; ++file) {
    std::string xml = "<r><p n='2'>the tide</p>";
    // So many distinct words outgrow the least memory several times.
    for (int i = 0; i < (file == 3 ? 50'000 : 2'000); ++i) {
      xml += fmt::format("<p>{:x} {:x} {:x} {:x} {:x} {:x}</p>", random(), random(), random(), random(),
                         random(), i);
    }
    scratch.write(fmt::format("in/{}.xml", file), xml + "</r>");
  }
  const auto build = [&](const char* name, unsigned threads, uint64_t memory) {
    WriterOptions options = TestIndex::options();
    options.threads = threads;
    options.memory = memory;
    Writer writer = Writer::create_or_open(scratch / name, {}, options);
    writer.add_files({scratch / "in"});
    writer.commit();
    return reader::Store::open(scratch / name);
  };
  const StorePointer plain = build("plain", 1, uint64_t{1} << 30);
  const StorePointer threaded = build("threaded", 4, WriterOptions::kLeastMemory);
  REQUIRE(threaded->files().size() > plain->files().size());
  const reader::SegmentFile& oldest = *threaded->files().front();
  CHECK(oldest.info().file > oldest.coverage().first_file);  // so a merge made it

  std::future<std::string> problems = std::async(std::launch::async, problems_of, threaded);
  const bool is_same = ask_everything(threaded) == ask_everything(plain);
  CHECK(is_same);
  CHECK(problems.get().empty());
}

}  // namespace
}  // namespace xylem::test
