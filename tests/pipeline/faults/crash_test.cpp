// Each command is stopped at each of its calls to the file system. With XYLEM_COUNTS set, it prints how much
// it tried.
#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cstdlib>

#include "pipeline/io/writer_lock.h"
#include "tests/pipeline/faults/commands.h"
#include "tests/pipeline/faults/simulated_disk.h"
#include "tests/support/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

namespace fs = std::filesystem;
using Kind = WritingCommand::Kind;

struct Violation : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void demand(bool condition, const std::string& otherwise) {
  if (!condition) throw Violation(otherwise);
}

/// No index and an index without commits are the same state.
Answers state_of(const fs::path& index) {
  StorePointer store;
  try {
    store = reader::Store::open(index);
  } catch (const Error& error) {
    demand(error.code() == ErrorCode::not_an_index, error.what());
    return {};
  }
  const std::string problems = problems_of(store);
  demand(problems.empty(), problems);
  return store->manifest().head == 0 ? Answers() : ask_everything(store);
}

/// One command, with the states that it may leave.
class Trial {
 public:
  explicit Trial(const WritingCommand& command)
      : command_(command),
        site_{scratch_ / "root", scratch_ / "inputs", TestIndex::options()},
        result_(site_.root / (command.kind == Kind::copies ? "out" : "index")) {
    prepare(command, site_);
    start_ = read_image(site_.root);
    earlier_.push_back(state_of(result_));
    command.run(site_);
    after_ = state_of(result_);
    demand(!after_.given.empty() && after_.refused.empty(), "the command leaves no index to ask");
    const StorePointer store = reader::Store::open(result_);
    for (uint64_t commit = 1; command.kind == Kind::creates_slowly && commit < store->manifest().head;
         ++commit) {
      earlier_.push_back(ask_everything(store, commit));
    }
  }

  size_t images_judged() const { return judged_.size(); }

  SimulatedDisk fresh_disk() const {
    write_image(start_, site_.root);
    return SimulatedDisk(site_.root);
  }

  /// Whether the command says that it succeeded. It may fail with `expected` only.
  bool run(SimulatedDisk& disk, ErrorCode expected = ErrorCode::io,
           const std::function<bool()>& cancelled = {}) const {
    Site site = site_;
    site.options.file_system = &disk;
    site.options.cancelled = cancelled;
    try {
      command_.run(site);
      return true;
    } catch (const Error& error) {
      demand(error.code() == expected, error.what());
      return false;
    }
  }

  /// Runs the command with a power cut before each call and after the last.
  void cut_power_throughout(SimulatedDisk& disk) {
    std::set<Image> images;
    disk.before_call = [&](size_t) {
      images.merge(disk.crash_images());
      return true;
    };
    demand(run(disk), "the command fails");
    disk.before_call = {};
    judge(disk.crash_images(), true);
    judge(images, false);
  }

  /// If there is a result, tags it, and demands that no power cut takes the tag away. Returns whether
  /// there was one.
  bool demand_lasting_tag(SimulatedDisk& disk) const {
    if (!fs::exists(result_)) return false;
    WriterOptions options = site_.options;
    options.file_system = &disk;
    Writer::open(result_, options).tag("lasting");
    const auto tags = reader::Store::open(result_)->manifest().tags;
    for (const Image& image : disk.crash_images()) {
      write_image(image, site_.root);
      demand(fs::exists(result_) && reader::Store::open(result_)->manifest().tags == tags, "the tag is lost");
    }
    return true;
  }

  Image present() const { return read_image(site_.root); }
  bool is_done() const { return state_of(result_) == after_; }

  void judge(const std::set<Image>& images, bool acknowledged) {
    for (const Image& image : images) {
      if (judged_.emplace(image, acknowledged).second) judge_one(image, acknowledged);
    }
  }

  void demand_no_litter() const {
    for (const fs::directory_entry& entry : fs::directory_iterator(site_.root)) {
      const fs::path& index = entry.path();
      demand(index.filename() == "index" || index == result_, "litter: " + index.native());
      if (!entry.is_directory()) continue;
      const auto files = std::ranges::count_if(
          fs::directory_iterator(index),
          [](const fs::directory_entry& file) { return file.path().filename() != pipeline::kLockFile; });
      demand(static_cast<size_t>(files) == reader::Store::open(index)->files().size() + 1,
             "litter in " + index.native());
    }
  }

 private:
  void judge_one(const Image& image, bool acknowledged) const {
    write_image(image, site_.root);
    const Answers state = state_of(result_);
    demand(!acknowledged || state == after_, "an acknowledged commit is lost");
    demand(state == after_ || std::ranges::count(earlier_, state) > 0,
           "the state is neither the old nor the new");
    if (command_.kind == Kind::copies) {
      demand(state == after_ || !fs::exists(result_), "OUT is there but not whole");
      for (const auto& [name, content] : start_) demand(image.at(name) == content, "the input was changed");
      fs::remove_all(result_);
    }
    try {
      if (command_.kind == Kind::changes && state == after_) {
        Writer::open(result_, site_.options);
      } else {
        command_.run(site_);
      }
    } catch (const Error& error) {
      throw Violation(fmt::format("the next writer fails: {}", error.what()));
    }
    demand(is_done(), "running it again gives another result");
    demand_no_litter();
  }

  const WritingCommand& command_;
  Scratch scratch_;
  Site site_;
  fs::path result_;
  Image start_;
  std::vector<Answers> earlier_;
  Answers after_;
  std::set<std::pair<Image, bool>> judged_;
};

void report(const WritingCommand& command, std::string_view what, size_t points, const Trial& trial) {
  CHECK(points > 0);
  if (std::getenv("XYLEM_COUNTS") == nullptr) return;
  fmt::print("{}\t{}\t{} points\t{} states\n", what, command.name, points, trial.images_judged());
}

const WritingCommand& named(std::string_view name) {
  return *std::ranges::find(writing_commands(), name, &WritingCommand::name);
}

TEST_CASE("a power cut or a failure at any call leaves the commit before or the one after") {
  const WritingCommand& command = writing_commands()[GENERATE(range(size_t{0}, writing_commands().size()))];
  INFO(command.name);
  Trial trial(command);
  SimulatedDisk whole = trial.fresh_disk();
  trial.cut_power_throughout(whole);
  report(command, "power cut", whole.calls() + 1, trial);

  for (size_t failing = 0; failing < whole.calls(); ++failing) {
    INFO("failing call " << failing);
    SimulatedDisk disk = trial.fresh_disk();
    disk.before_call = [&](size_t call) { return call != failing; };
    const bool acknowledged = trial.run(disk);
    trial.judge({trial.present()}, acknowledged);
    trial.judge(disk.crash_images(), acknowledged);
  }
  report(command, "failure", whole.calls(), trial);
}

TEST_CASE("what a killed writer left unsynced does not undo the next writer's commit") {
  const WritingCommand& command = named(GENERATE("first index", "second index", "compact"));
  INFO(command.name);
  Trial trial(command);
  size_t last_call = 0;
  for (bool finished = false; !finished; ++last_call) {
    INFO("killed at call " << last_call);
    SimulatedDisk disk = trial.fresh_disk();
    disk.before_call = [&](size_t call) { return call < last_call; };
    trial.run(disk);
    finished = disk.calls() <= last_call;
    trial.cut_power_throughout(disk);
  }
  report(command, "kill", last_call, trial);
}

TEST_CASE("a commit lasts in a copy whose maker was killed") {
  const Trial trial(named("rebuild"));
  bool finished = false;
  size_t copies_of_killed_makers = 0;
  for (size_t last_call = 0; !finished; ++last_call) {
    SimulatedDisk disk = trial.fresh_disk();
    disk.before_call = [&](size_t call) { return call < last_call; };
    trial.run(disk);
    finished = disk.calls() <= last_call;
    disk.before_call = {};
    INFO("killed at call " << last_call);
    if (trial.demand_lasting_tag(disk) && !finished) ++copies_of_killed_makers;
  }
  CHECK(copies_of_killed_makers > 0);
}

TEST_CASE("an interrupted command stops between commits and clears up") {
  const WritingCommand& command = writing_commands()[GENERATE(range(size_t{0}, writing_commands().size()))];
  INFO(command.name);
  Trial trial(command);
  size_t patience = 0;
  for (bool finished = false; !finished; ++patience) {
    SimulatedDisk disk = trial.fresh_disk();
    size_t polls = 0;
    finished = trial.run(disk, ErrorCode::cancelled, [&] { return ++polls > patience; });
    trial.demand_no_litter();
    trial.judge({trial.present()}, finished);
  }
  report(command, "interrupt", patience - 1, trial);
}

TEST_CASE("leaving out any one sync of a commit is caught") {
  const WritingCommand& command = named(GENERATE("first index", "edit", "tag"));
  Trial trial(command);
  SimulatedDisk whole = trial.fresh_disk();
  REQUIRE(trial.run(whole));
  REQUIRE(whole.syncs() >= 2);
  for (size_t sync = 0; sync < whole.syncs(); ++sync) {
    INFO(command.name << " without sync " << sync);
    Trial broken(command);
    SimulatedDisk disk = broken.fresh_disk();
    disk.skipped_sync = sync;
    CHECK_THROWS_AS(broken.cut_power_throughout(disk), Violation);
  }
}

}  // namespace
}  // namespace xylem::test
