// Top-10 latency in one process, pruned beside exhaustive.
//
//   xylem-bench-search INDEX [--in XPATH] [QUERY...]
//   xylem-bench-search INDEX --queries FILE
//
// Each query is run at document level and on the elements of XPATH, by default //p. The second form is for
// tools/benchmark: for each line of FILE it prints the number of documents found and the pruned latency.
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

/// The median, in microseconds, of as many runs as fit in a fifth of a second, and at least of three.
double latency(const xylem::Snapshot& snapshot, const std::string& query,
               const xylem::SearchOptions& options) {
  std::vector<double> times;
  for (const auto stop = Clock::now() + std::chrono::milliseconds(200);
       times.size() < 3 || Clock::now() < stop;) {
    const auto start = Clock::now();
    snapshot.search(query, options);
    times.push_back(std::chrono::duration<double, std::micro>(Clock::now() - start).count());
  }
  std::ranges::sort(times);
  return times[times.size() / 2];
}

bool same_hits(const std::vector<xylem::Hit>& a, const std::vector<xylem::Hit>& b) {
  return std::ranges::equal(a, b, [](const xylem::Hit& x, const xylem::Hit& y) {
    return x.score == y.score && x.node.document() == y.node.document() && x.node.label() == y.node.label();
  });
}

/// Prints one row, and says whether both ways gave the same hits.
bool measure(const xylem::Snapshot& snapshot, const std::string& query, const std::string& in) {
  xylem::SearchOptions pruned;
  pruned.in = in;
  pruned.snippets = false;
  xylem::SearchOptions exhaustive = pruned;
  exhaustive.exhaustive = true;
  const bool same = same_hits(snapshot.search(query, pruned), snapshot.search(query, exhaustive));
  fmt::print("| `{}` | {} | {} | {:.0f} | {:.0f} |{}\n", query, in.empty() ? "document" : in,
             snapshot.count_hits(query, pruned), latency(snapshot, query, pruned),
             latency(snapshot, query, exhaustive), same ? "" : " THE HITS DIFFER");
  return same;
}

void measure_batch(const xylem::Snapshot& snapshot, const std::string& file) {
  std::ifstream lines(file);
  if (!lines) throw std::runtime_error("cannot read " + file);
  xylem::SearchOptions options;
  options.snippets = false;
  for (std::string query; std::getline(lines, query);) {
    fmt::print("{}\t{:.2f}\n", snapshot.count_hits(query, options), latency(snapshot, query, options));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) {
    fmt::print(stderr, "usage: xylem-bench-search INDEX [--in XPATH] [QUERY...] | INDEX --queries FILE\n");
    return 2;
  }
  std::vector<std::string> queries(argv + 2, argv + argc);
  if (queries.size() == 2 && queries[0] == "--queries") {
    measure_batch(xylem::Index::open(argv[1]).latest(), queries[1]);
    return 0;
  }
  std::string in = "//p";
  if (queries.size() >= 2 && queries[0] == "--in") {
    in = queries[1];
    queries.erase(queries.begin(), queries.begin() + 2);
  }
  if (queries.empty())
    queries = {"protein", "the", "gene expression in cancer cells", "\"gene expression\"", "\"of the\""};

  const xylem::Snapshot snapshot = xylem::Index::open(argv[1]).latest();
  fmt::print("| query | level | hits | pruned, µs | exhaustive, µs |\n|---|---|--:|--:|--:|\n");
  bool same = true;
  for (const std::string& level : {std::string(), in}) {
    for (const std::string& query : queries) same &= measure(snapshot, query, level);
  }
  return same ? 0 : 1;
} catch (const std::exception& error) {
  fmt::print(stderr, "xylem-bench-search: {}\n", error.what());
  return 1;
}
