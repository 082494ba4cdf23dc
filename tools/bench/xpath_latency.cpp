// The latency of XPath in one process, for tools/benchmark.
//
//   xylem-bench-xpath INDEX FILE
//
// Each line of FILE is a query that gives one value. For each it prints the microseconds, a tab, and the
// value. Every run parses and plans the query anew, and starts with no decoded block.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "xylem/index.h"

namespace {

using Clock = std::chrono::steady_clock;

/// Prints the median of as many runs as fit in a fifth of a second, and at least of three.
void measure(const xylem::Snapshot& snapshot, const std::string& query) {
  std::vector<double> times;
  std::string value;
  for (const auto stop = Clock::now() + std::chrono::milliseconds(200);
       times.size() < 3 || Clock::now() < stop;) {
    const auto start = Clock::now();
    value = to_string(snapshot.query(query, {.strict_namespaces = true}).next().value());
    times.push_back(std::chrono::duration<double, std::micro>(Clock::now() - start).count());
  }
  std::ranges::sort(times);
  fmt::print("{:.2f}\t{}\n", times[times.size() / 2], value);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) {
    fmt::print(stderr, "usage: xylem-bench-xpath INDEX FILE\n");
    return 2;
  }
  const xylem::Snapshot snapshot = xylem::Index::open(argv[1]).latest();
  std::ifstream lines(argv[2]);
  if (!lines) throw std::runtime_error(fmt::format("cannot read {}", argv[2]));
  for (std::string query; std::getline(lines, query);) measure(snapshot, query);
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "xylem-bench-xpath: {}\n", error.what());
  return 1;
}
