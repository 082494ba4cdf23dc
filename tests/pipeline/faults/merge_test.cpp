// Failures in a run that is long enough to merge segments while it builds others.
#include <catch2/catch.hpp>

#include "pipeline/ingest/input_run.h"
#include "tests/pipeline/faults/simulated_disk.h"
#include "tests/support/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t kDocuments = 6;

/// With far less memory than a Writer accepts, so that each document fills a segment.
void add_in_many_segments(const fs::path& index, SimulatedDisk& disk) {
  WriterOptions options = TestIndex::options();
  options.file_system = &disk;
  options.memory = (uint64_t{12} << 20) + (64 << 10);
  pipeline::IndexFolder folder(index, pipeline::IndexFolder::Mode::existing, options);
  pipeline::Workspace workspace(folder, folder.published(), options);
  for (uint64_t i = 0; i < kDocuments; ++i) {
    std::string remark = noise(180'000, i);
    for (char& c : remark) c = static_cast<char>('>' + (c & 63));
    pipeline::add_bytes(workspace, std::to_string(i), "<r>the tide<!--" + remark + "--></r>", {}, {});
  }
  workspace.close_commit();
  workspace.publish();
}

TEST_CASE("a failure at any call of a run that merges leaves the commit before or the one after") {
  TestIndex index;
  index.add("first", "<r>the tide</r>");
  index.close();
  const Image start = read_image(index.path());
  size_t failing = 0;
  for (bool finished = false; !finished; ++failing) {
    INFO("failing call " << failing);
    write_image(start, index.path());
    SimulatedDisk disk(index.path());
    disk.before_call = [&](size_t call) { return call != failing; };
    bool acknowledged = true;
    try {
      add_in_many_segments(index.path(), disk);
    } catch (const Error& error) {
      CHECK(error.code() == ErrorCode::io);
      acknowledged = false;
    }
    finished = disk.calls() <= failing;

    Writer::open(index.path(), TestIndex::options());
    const StorePointer store = reader::Store::open(index.path());
    CHECK(problems_of(store).empty());
    const uint64_t found = index.latest().count_hits("tide");
    CHECK((found == 1 + kDocuments || (found == 1 && !acknowledged)));
    // The lock and the manifest.
    CHECK(read_image(index.path()).size() == store->files().size() + 2);
    if (finished) CHECK(store->files().size() < kDocuments);
  }
}

}  // namespace
}  // namespace xylem::test
