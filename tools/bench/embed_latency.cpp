// What embedding costs: the size of the shared library, and the latency of calls through its C interface.
//
//   xylem-bench-embed INDEX [XPATH [WORDS]]
#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "xylem/xylem.h"

namespace {

using Microseconds = std::chrono::duration<double, std::micro>;

void check(xylem_status status) {
  if (status != XYLEM_OK) throw std::runtime_error(xylem_message());
}

/// Calls a function whose last argument receives a handle, and owns that.
template <class Handle, class Function, class... Arguments>
auto make(Function function, Arguments... arguments) {
  Handle* handle = nullptr;
  check(function(arguments..., &handle));
  return std::unique_ptr<Handle, decltype(&xylem_close)>(handle, xylem_close);
}

std::string field(xylem_item* item, int which) {
  const char* text = nullptr;
  size_t size = 0;
  check(xylem_field(item, which, &text, &size));
  return {text, size};
}

/// The given field of the first ten items.
std::vector<std::string> first_ten(xylem_cursor* cursor, int which) {
  std::vector<std::string> fields;
  while (fields.size() < 10) {
    const auto item = make<xylem_item>(xylem_next, cursor);
    if (!item) break;
    fields.push_back(field(item.get(), which));
  }
  return fields;
}

template <class Work>
void measure(const std::string& title, Work work) {
  std::vector<double> times;
  for (double total = 0; times.size() < 5 || total < 300'000; total += times.back()) {
    const auto start = std::chrono::steady_clock::now();
    work();
    times.push_back(Microseconds(std::chrono::steady_clock::now() - start).count());
  }
  const double first = times.front();
  std::ranges::sort(times);
  fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} |\n", title, first, times[times.size() / 2],
             times[times.size() * 95 / 100]);
}

void print_library_size() {
  // The version's text lies inside the library, whereas a function's address may be that of a stub in here.
  Dl_info library{};
  if (dladdr(xylem_version(), &library) == 0) throw std::runtime_error("cannot find the library's file");
  fmt::print("libxylem {}: {} bytes\n\n", xylem_version(), std::filesystem::file_size(library.dli_fname));
}

void run(const char* path, const char* xpath, const char* words) {
  print_library_size();
  fmt::print("| call | first, µs | median, µs | 95th percentile, µs |\n|---|--:|--:|--:|\n");
  measure("open and close", [&] { make<xylem_index>(xylem_open, path); });

  const auto index = make<xylem_index>(xylem_open, path);
  const auto query = [&] { return make<xylem_cursor>(xylem_query, index.get(), xpath, nullptr); };
  measure(fmt::format("count `{}`", xpath), [&] {
    uint64_t count = 0;
    check(xylem_count(query().get(), &count));
  });
  measure(fmt::format("text of the first ten `{}`", xpath),
          [&] { first_ten(query().get(), XYLEM_STRING_VALUE); });
  measure(fmt::format("ten best for `{}`, with snippets", words), [&] {
    first_ten(make<xylem_cursor>(xylem_search, index.get(), words, nullptr).get(), XYLEM_SNIPPET);
  });

  const auto names =
      first_ten(make<xylem_cursor>(xylem_documents, index.get(), nullptr).get(), XYLEM_STRING_VALUE);
  if (names.empty()) return;
  const auto get = [&] {
    return field(make<xylem_item>(xylem_get, index.get(), names[0].c_str(), nullptr, 0).get(), XYLEM_BYTES);
  };
  measure(fmt::format("get a document of {} bytes", get().size()), get);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2 || argc > 4) {
    fmt::print(stderr, "usage: xylem-bench-embed INDEX [XPATH [WORDS]]\n");
    return 2;
  }
  run(argv[1], argc > 2 ? argv[2] : "//title", argc > 3 ? argv[3] : "protein folding");
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "xylem-bench-embed: {}\n", error.what());
  return 1;
}
