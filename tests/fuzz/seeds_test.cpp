// The fuzz targets without a fuzzer: on their seeds, and on random changes to them. XYLEM_FUZZ_ROUNDS asks
// for more.
#include <catch2/catch.hpp>
#include <cstdlib>
#include <random>
#include <set>

#include "tests/fuzz/targets.h"
#include "tests/support/answers.h"
#include "tests/support/scratch.h"

namespace xylem::test {
namespace {

int rounds(int usual) {
  const char* given = std::getenv("XYLEM_FUZZ_ROUNDS");
  return given != nullptr ? std::stoi(given) : usual;
}

std::string mutated(std::string text, std::mt19937_64& random) {
  const size_t at = random() % text.size();
  const size_t size = 1 + random() % 6;
  const std::string elsewhere = text.substr(random() % text.size(), size);
  return text.replace(at, random() % 2 * size, random() % 4 == 0 ? noise(random() % 2, random()) : elsewhere);
}

TEST_CASE("seeds named good are accepted, those named bad are refused, and no change to one does harm") {
  std::mt19937_64 random(seed());
  for (const auto& [name, target] : fuzz_targets()) {
    std::set<bool> verdicts;
    for (const auto& entry : std::filesystem::directory_iterator(source_path("tests/fuzz/seeds") / name)) {
      const std::string file = entry.path().filename();
      const std::string input = read_file(entry);
      INFO(name << '/' << file);
      const bool accepted = target(input);
      verdicts.insert(accepted);
      if (file.starts_with("good") || file.starts_with("bad")) CHECK(accepted == file.starts_with("good"));
      for (int round = rounds(20); round > 0; --round) {
        const std::string changed = mutated(input, random);
        INFO(changed);
        CHECK_NOTHROW(target(changed));
      }
    }
    INFO(name << " needs a good seed and a bad one");
    CHECK(verdicts.size() == 2);
  }
}

TEST_CASE("an index from a stranger, with right checksums on wrong bytes, is read without a crash") {
  std::mt19937_64 random(seed());
  int caught = 0;
  const int tries = rounds(1000);
  for (int round = 0; round < tries; ++round) {
    std::string changes = noise(3 * (1 + random() % 3), random());
    // Being off by one passes more checks than being far off.
    if (round % 2 == 0) changes[2] = round % 4 == 0 ? '\1' : '\xFF';
    INFO("round " << round);
    CHECK_NOTHROW(caught += static_cast<int>(!fuzz_targets().at("index")(changes)));
  }
  CHECK(caught > tries / 4);
  CHECK(caught < tries);
}

}  // namespace
}  // namespace xylem::test
